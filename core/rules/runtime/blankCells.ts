import { compareRanks, rankOf } from "../engines/rank";
import type { LiveBlock, LiveRule } from "./program";
import type { Runtime } from "./runtime";
import { describeRule } from "./text";

/** Warns when a block assigned an output while a better-ranked rule that assigns it stayed unknown. */
export function warnOfBlanks(block: LiveBlock, runtime: Runtime): void {
  const { outline, writers, rules } = runtime;
  for (const doubter of block.rules) {
    if (runtime.truths[doubter.index] !== null || !doubter.active) continue;
    for (const output of doubter.writes) {
      const writer = rules[writers[output]] as LiveRule | undefined;
      if (writer?.block !== block.index || !outline.outputs.includes(output)) continue;
      if (compareRanks(rankOf(doubter, runtime), rankOf(writer, runtime)) >= 0) continue;
      runtime.warn(
        `"${outline.variables[output].name}" was assigned by ${describeRule(writer)} while ` +
          `${describeRule(doubter)}, which outranks it, was unknown${causeOf(doubter, runtime)}.`,
      );
    }
  }
}

/** The unknown variables behind a rule's condition, by preference the inputs. */
function causeOf(rule: LiveRule, { outline, variables, rules }: Runtime): string {
  const isUnknown = (variable: number): boolean => variables[variable] === null;
  const direct = rule.conditionReads.filter(isUnknown);
  const reached = new Set(direct);
  for (const variable of reached) {
    if (outline.inputs.includes(variable)) continue;
    const sources = rules.filter(({ writes }) => writes.includes(variable));
    for (const read of sources.flatMap(({ reads }) => reads.filter(isUnknown))) reached.add(read);
  }
  const inputs = outline.inputs.filter((input) => reached.has(input));
  const names = (inputs.length > 0 ? inputs : direct).map((at) => outline.variables[at].name);
  return names.length > 0 ? ` for lack of ${names.join(", ")}` : "";
}
