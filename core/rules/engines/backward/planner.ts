import type { Rule, Statement } from "../../language/checked";
import { isPlain } from "../../compiler/properties";
import type { Code, Compiler, Planner, Scope } from "../../compiler/compiler";

/** The constant that holds each block's `Seeker`. */
const seekers = new WeakMap<Compiler, Map<number, Code>>();

function isRestartable({ body }: Rule): boolean {
  const isOneAssignment = (actions: Statement[]): boolean =>
    actions.length <= 1 &&
    actions.every(
      (action) =>
        action.kind === "assign" && action.target.kind === "variable" && isPlain(action.value),
    );
  return (
    body.kind === "if" && isOneAssignment(body.actions) && isOneAssignment(body.otherwise ?? [])
  );
}

function seekerOf(block: number, compiler: Compiler): Code {
  const known = seekers.get(compiler) ?? new Map<number, Code>();
  seekers.set(compiler, known);
  if (!known.has(block)) {
    const rules = compiler.ruleset.blocks[block].rules.filter(isRestartable);
    const restartable = `new Set([${rules.map(({ index }) => index).join()}])`;
    known.set(block, compiler.constant(`{need:null,self:null,restartable:${restartable}}`));
  }
  return known.get(block)!;
}

/** Makes each read of a variable a sub-goal, so that only what a rule gets to is ever sought. */
export const BACKWARD_PLANNER: Planner = {
  plan: (block, compiler) => seekerOf(block.index, compiler),
  scope(rule, compiler) {
    const seeker = seekerOf(rule.block, compiler);
    const need = (variable: number): Code => `${seeker}.need(${variable})`;
    const scope: Scope = {
      expression(expression) {
        if (expression.kind === "variable") return need(expression.variable);
        if (expression.kind === "this") return `${seeker}.self`;
        if (expression.kind !== "callBlock") return undefined;
        const { index, reads, writes, engine } = compiler.ruleset.blocks[expression.block];
        // A called block reads variables directly, so they are sought before the call.
        const wanted = engine === "Backward" ? [] : reads.filter((read) => !writes.includes(read));
        const values = expression.arguments.map((each) => compiler.expression(each, scope));
        return `(${[...wanted.map(need), `b${index}(${values.join()})`].join()})`;
      },
    };
    return scope;
  },
};
