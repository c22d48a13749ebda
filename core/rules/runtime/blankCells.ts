import { rankOf } from "../engines/rank";
import { compareRanks } from "../language/rank";
import type { LiveBlock, LiveRule } from "./program";
import type { Runtime } from "./runtime";
import { describeRule } from "./text";

/** Warns when a block assigned an output while a better-ranked rule that assigns it stayed unknown. */
export function warnOfBlanks(block: LiveBlock, runtime: Runtime): void {
  const { outline, writers, rules, truths } = runtime;
  const compare = (a: LiveRule, b: LiveRule): number =>
    compareRanks(rankOf(a, runtime), rankOf(b, runtime));
  const warned: LiveRule[] = [];
  for (const output of outline.outputs) {
    const writer = writers[output] < 0 ? undefined : rules[writers[output]];
    if (writer?.block !== block.index || warned.includes(writer)) continue;
    let best = writer;
    for (const rule of block.rules) {
      const isDoubt = truths[rule.index] === null && rule.active && rule.writes.includes(output);
      if (isDoubt && compare(rule, best) < 0) best = rule;
    }
    if (best === writer) continue;
    warned.push(writer);
    const names = outline.outputs
      .filter((other) => writers[other] === writer.index && best.writes.includes(other))
      .map((other) => `"${outline.variables[other].name}"`);
    runtime.warn(
      `${names.join(" and ")} ${names.length > 1 ? "were" : "was"} assigned by ` +
        `${describeRule(writer)} while ${describeRule(best)}, which outranks it, was unknown` +
        `${causeOf(best, runtime)}.`,
    );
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
