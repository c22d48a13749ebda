import { type Code, type Compiler, LITERAL } from "../../compiler/compiler";
import { emitStore } from "../../compiler/statements";
import type { Expression, Rule, Statement } from "../../language/checked";
import {
  callsAnyBlock,
  actionsOf,
  conditionsOf,
  containsPart,
  expressionsOf,
  hasEffect,
  hasTrait,
} from "../../language/walk";
import { columnsOf, restOf } from "./columns";

const FEWEST_RULES = 12;
/** Sets of columns are bits of a small integer. */
const MOST_COLUMNS = 30;

/** A `SievePlan` for rules that are judged in this order, or `null` if they have to be tried in turn. */
export function planSieve(rules: readonly Rule[] | undefined, compiler: Compiler): Code {
  if (!rules || rules.length < FEWEST_RULES || compiler.isObserved) return "null";
  const { ruleset } = compiler;
  const mayRecur = ruleset.blocks[rules[0].block].pure;
  const interferes = (part: Expression): boolean =>
    hasEffect(part, ruleset) || (mayRecur && part.kind === "callBlock");
  const conditions = rules.map(({ body }) => conditionsOf(body)[0]);
  if (conditions.some((condition) => !condition || containsPart(condition, interferes)))
    return "null";
  const columns = columnsOf(conditions, compiler).slice(0, MOST_COLUMNS);
  if (columns.length === 0) return "null";

  const isExact = conditions.map(
    (condition, place) => restOf(condition, place, columns).length === 0,
  );
  const texts = columns.map((column) => column.texts);
  const boxes: number[] = [];
  const starts: number[] = [];
  const [acts, words] = [new Map<Code, number>(), new Map<string, number>()];
  isExact.forEach((exact, place) => {
    const start = boxes.push(0, place, Number(exact)) - 3;
    starts.push(start);
    columns.forEach(({ tests }, column) => {
      if (!tests.has(place)) return;
      const { startsInside, ends } = tests.get(place)!;
      boxes.push(column, 2 * ends.length + Number(startsInside));
      for (const end of ends) boxes.push(end);
    });
    const end = (boxes[start] = boxes.length);
    boxes.push(rules[place].index, 0);
    const act = actionsCode(rules[place], compiler).replace(LITERAL, (literal) => {
      const isText = literal.startsWith('"');
      const length = boxes.push(
        isText ? numberOf(JSON.parse(literal) as string, words) : Number(literal),
      );
      const read = `$data[$at+${length - 1 - end}]`;
      return isText ? `$words[${read}]` : read;
    });
    boxes[end + 1] = numberOf(act, acts);
  });
  const subjects = columns.map(
    ({ subject }, at) => `$into[${at}]=${compiler.expression(subject)};`,
  );
  const isUniform = !isExact.includes(false) && rules.every((rule) => actsLike(rule, rules[0]));
  return [
    `{read:($into)=>{let t;${subjects.join("")}},isUniform:${isUniform},`,
    `variables:[${columns.map(({ subject }) => (subject.kind === "variable" ? subject.variable : -1)).join()}],`,
    `acts:[${[...acts.keys()].map((act) => `($data,$at,$words)=>{let t;const $rule=$data[$at];${act}}`).join(",\n")}],`,
    `load:()=>${compiler.literal({ texts, words: [...words.keys()], starts, boxes })}}`,
  ].join("");
}

function numberOf<Key>(key: Key, numbers: Map<Key, number>): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key)!;
}

function actionsCode({ body }: Rule, compiler: Compiler): Code {
  return compiler.statements(body.kind === "if" ? body.actions : actionsOf(body), {
    assign: (variable, value, line) =>
      `${emitStore(compiler.ruleset.variables[variable], value, line, "$rule")}rt.assignments++;`,
  });
}

/**
 * Whether the rule surely assigns just what the other does, and switches nothing off. Of such rules,
 * only the first that is unknown can come up in a warning.
 */
function actsLike({ writes, body }: Rule, other: Rule): boolean {
  const meddles = (part: Expression): boolean =>
    callsAnyBlock(part) || hasTrait(part, "switchesRule");
  const isSure = (action: Statement): boolean =>
    (action.kind === "assign" || action.kind === "evaluate" || writes.length === 0) &&
    !expressionsOf(action).some((value) => containsPart(value, meddles));
  return (
    writes.length === other.writes.length &&
    writes.every((variable) => other.writes.includes(variable)) &&
    actionsOf(body).every(isSure)
  );
}
