import type { Block, Rule, Ruleset } from "../checked";
import { actionsOf } from "../walk";

/** A Fuzzy block as a function. All are indices of variables. */
interface BlockShape {
  /** What its rules test and none of them concludes, in order of declaration. */
  inputs: number[];
  /** What they conclude, with the ruleset's outputs first. */
  outputs: number[];
}

export function shapeOfBlock(ruleset: Ruleset, block: Block): BlockShape {
  const rules = block.rules.filter(({ body }: Rule) => body.kind === "if");
  const actions = rules.flatMap(({ body }) => actionsOf(body));
  const concluded = new Set(
    actions.flatMap((action) => (action.kind === "conclude" ? action.variable : [])),
  );
  const tested = new Set(rules.flatMap(({ conditionReads }) => conditionReads));
  const isOutput = (variable: number): number => Number(ruleset.outputs.includes(variable));
  return {
    inputs: [...tested].filter((variable) => !concluded.has(variable)).sort((a, b) => a - b),
    outputs: [...concluded].sort((a, b) => isOutput(b) - isOutput(a) || a - b),
  };
}
