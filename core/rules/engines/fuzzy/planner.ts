import type { Code, Compiler, Planner } from "../../compiler/compiler";
import type { Block, Expression, FuzzyClause, Rule } from "../../language/checked";
import { rangeOf } from "../../language/fuzzy/hedges";
import { actionsOf, conditionsOf } from "../../language/walk";
import type { FuzzyPlan, PlannedRule } from "./plan";

const isFuzzyRule = (rule: Rule): boolean => rule.body.kind === "if";

function emitCondition(condition: Expression, compiler: Compiler): Code {
  const { kind, from } = condition;
  if (kind === "is") {
    const { variable, set, hedges } = condition;
    return compiler.literal({ kind, site: from, variable, set, hedges });
  }
  if (kind === "and" || kind === "or" || kind === "not") {
    const operands = "operands" in condition ? condition.operands : [condition.operand];
    return `{kind:"${kind}",operands:[${operands.map((it) => emitCondition(it, compiler)).join()}]}`;
  }
  return `{kind:"crisp",site:${from},test:()=>{let t;return ${compiler.expression(condition)};}}`;
}

function plan(block: Block, compiler: Compiler): Code {
  const { variables, rules, outputs: declared } = compiler.ruleset;
  const outputs: FuzzyPlan["outputs"] = [];
  const outputOf = (variable: number): number => {
    const index = outputs.findIndex((output) => output.variable === variable);
    return index >= 0 ? index : outputs.push({ variable, shades: [] }) - 1;
  };

  function emitRule(rule: Rule): Code {
    const concludes: PlannedRule["concludes"] = conclusionsOf(rule).map(
      ({ variable, set, hedges }) => {
        const output = outputOf(variable);
        const { shades } = outputs[output];
        const shade = shades.findIndex(
          (it) => it.set === set && it.hedges.join() === hedges.join(),
        );
        return [output, shade >= 0 ? shade : shades.push({ set, hedges }) - 1];
      },
    );
    const others = actionsOf(rule.body).filter(({ kind }) => kind !== "conclude");
    const actions = others.length > 0 ? `()=>{let t;${compiler.statements(others)}}` : "null";
    const condition = emitCondition(conditionsOf(rule.body)[0], compiler);
    return `{rule:${rule.index},condition:${condition},concludes:${compiler.literal(concludes)},actions:${actions}}`;
  }

  // An output that nothing ever concludes gets the same warning as one whose rules did not fire.
  const written = new Set([...compiler.ruleset.inputs, ...rules.flatMap(({ writes }) => writes)]);
  const forgotten = declared.filter((index) => variables[index].fuzzy && !written.has(index));
  const stages = [
    ...orderInStages(block.rules.filter(isFuzzyRule)),
    { rules: [], variables: forgotten },
  ].map(
    (stage) =>
      `{rules:[${stage.rules.map(emitRule).join(",\n")}],outputs:[${stage.variables.map(outputOf).join()}]}`,
  );
  const ranges = variables.map(({ fuzzy }) => (fuzzy ? rangeOf(fuzzy) : null));
  return `{ranges:${compiler.literal(ranges)},outputs:${compiler.literal(outputs)},stages:[${stages.join()}]}`;
}

export const FUZZY_PLANNER: Planner = { plan, owns: isFuzzyRule };

export function conclusionsOf(rule: Rule): FuzzyClause[] {
  return actionsOf(rule.body).filter((action) => action.kind === "conclude");
}

/**
 * Orders rules so that a variable is concluded before it is tested, and says which variables are
 * complete after each group. A rule in a circle of such tests sees the value from before the call.
 */
function orderInStages(rules: readonly Rule[]): { rules: Rule[]; variables: number[] }[] {
  let waiting = rules.map((rule) => ({
    rule,
    concludes: new Set(conclusionsOf(rule).map(({ variable }) => variable)),
  }));
  const unfinished = (): Set<number> => new Set(waiting.flatMap(({ concludes }) => [...concludes]));
  const stages = [];
  for (let open = unfinished(); waiting.length > 0;) {
    const ready = new Set(
      waiting.filter(({ rule, concludes }) =>
        rule.conditionReads.every((variable) => !open.has(variable) || concludes.has(variable)),
      ),
    );
    if (ready.size === 0) ready.add(waiting[0]);
    waiting = waiting.filter((entry) => !ready.has(entry));
    const still = unfinished();
    stages.push({
      rules: [...ready].map(({ rule }) => rule),
      variables: [...open].filter((variable) => !still.has(variable)),
    });
    open = still;
  }
  return stages;
}
