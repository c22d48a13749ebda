import type { Planner } from "../../compiler/compiler";
import { actionsOf, expressionsOf } from "../../language/walk";
import { planSieve } from "../sieve/planner";

export const TABLE_PLANNER: Planner = {
  plan({ table, rules }, compiler) {
    const { policy = "first", otherwise = -1 } = table ?? {};
    const rows = policy === "any" ? rules.filter(({ cells }) => cells) : [];
    const outputs = rows.map(({ index, body }) => {
      const values = actionsOf(body).map((action) => expressionsOf(action).at(-1)!);
      const list = values.map((value) => compiler.expression(value)).join();
      return `[${index},${compiler.shared(`()=>{let t;return [${list}];}`)}]`;
    });
    const sieve = planSieve(
      rules.filter(({ cells }) => cells),
      compiler,
    );
    return `{sieve:${sieve},policy:${compiler.literal(policy)},otherwise:${otherwise},outputs:new Map([${outputs.join()}])}`;
  },
};
