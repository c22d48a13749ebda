import { describeRule } from "../language/checked";
import { compareRanks } from "../language/rank";
import type { BlankMatches, LiveBlock, LiveRule, Outline } from "./program";
import { rankOf } from "./ranking";
import type { Runtime } from "./runtime";
import { isScalar, NOBODY } from "./values";

/**
 * Warns when a call of a block assigned an output while a better-ranked rule that assigns it stayed
 * unknown, and notes the outputs that it left alone in that way. `doubtsBefore` counts the unknown conditions before the call.
 */
export function warnOfBlanks(
  block: LiveBlock,
  runtime: Runtime,
  doubtsBefore: number,
  matches: BlankMatches | null,
): void {
  const { outline, writers, rules, doubted } = runtime;
  const suspects =
    matches || runtime.probe
      ? block.rules
      : doubted.items.slice(0, doubted.count).map((index) => rules[index]);
  const compare = (a: LiveRule, b: LiveRule): number =>
    compareRanks(rankOf(a, runtime), rankOf(b, runtime));
  const warned: LiveRule[] = [];
  for (const output of outline.outputs) {
    const writer = writers[output] < 0 ? undefined : rules[writers[output]];
    if (writer ? writer.block !== block.index || warned.includes(writer) : !isLeft(output, runtime))
      continue;
    let best = writer;
    let blankFields: string[] = [];
    for (const rule of suspects) {
      if (rule.block !== block.index || !rule.active || !rule.writes.includes(output)) continue;
      const mayBeUnknown =
        rule.kind === "when"
          ? matches !== null && !runtime.hasFired(rule)
          : isUnknown(rule, output, runtime, doubtsBefore);
      if (!mayBeUnknown || (best && compare(rule, best) >= 0)) continue;
      const lacks = rule.kind === "when" ? matches!.lacksOf(rule.index) : [];
      if (lacks) [best, blankFields] = [rule, lacks];
    }
    if (!best || best === writer) continue;
    const cause = causeOf(best, blankFields, runtime);
    if (!writer) {
      runtime.warnings.ifLeft.set(output, `${describeRule(best)} was unknown${cause}`);
      continue;
    }
    warned.push(writer);
    const names = outline.outputs
      .filter((other) => writers[other] === writer.index && best.writes.includes(other))
      .map((other) => `"${outline.variables[other].name}"`);
    runtime.warn(
      `${names.join(" and ")} ${names.length > 1 ? "were" : "was"} assigned by ` +
        `${describeRule(writer)} while ${describeRule(best)}, which outranks it, was unknown${cause}.`,
      "unknown-condition",
    );
  }
}

/** At the end of a cycle: warns of the outputs that nothing has assigned since they were noted. */
export function warnOfInitialValues(runtime: Runtime): void {
  const { ifLeft } = runtime.warnings;
  for (const doubt of new Set(ifLeft.values())) {
    const names = [...ifLeft]
      .filter(([output, own]) => own === doubt && isLeft(output, runtime))
      .map(([output]) => `"${runtime.outline.variables[output].name}"`);
    if (names.length === 0) continue;
    const kept =
      names.length > 1 ? "were left at their initial values" : "was left at its initial value";
    runtime.warn(`${names.join(" and ")} ${kept} while ${doubt}.`, "unknown-condition");
  }
}

/** An output that is unknown passes for no answer. A list with items, or an object, may have been changed in place. */
function isLeft(output: number, { writers, variables, outline }: Runtime): boolean {
  const value = variables[output];
  if (writers[output] !== NOBODY || value === null) return false;
  return Array.isArray(value) ? value.length === 0 : isScalar(outline.variables[output].type);
}

/** A rule that also tests `decision == null` is false once another has decided, and no better known. */
function isUnknown(
  rule: LiveRule,
  output: number,
  runtime: Runtime,
  doubtsBefore: number,
): boolean {
  const { index, conditionReads } = rule;
  if (runtime.truthOf(rule) === null) return true;
  return (
    runtime.lastDoubt[index] > doubtsBefore &&
    !runtime.hasFired(rule) &&
    conditionReads.includes(output) &&
    conditionReads.some((variable) => runtime.variables[variable] === null)
  );
}

/** The unknown variables behind a rule's condition, by preference the inputs, and the blank fields. */
function causeOf(rule: LiveRule, blankFields: string[], { outline, variables }: Runtime): string {
  const isBlank = (variable: number): boolean => variables[variable] === null;
  const direct = rule.conditionReads.filter(isBlank);
  const reached = new Set(direct);
  for (const variable of reached) {
    if (outline.inputs.includes(variable)) continue;
    for (const read of sourcesOf(outline)[variable]) if (isBlank(read)) reached.add(read);
  }
  const inputs = outline.inputs.filter((input) => reached.has(input));
  const names = (inputs.length > 0 ? inputs : direct).map((at) => outline.variables[at].name);
  const lacks = [...new Set([...names, ...blankFields])];
  return lacks.length > 0 ? ` for lack of ${lacks.join(", ")}` : "";
}

const SOURCES = new WeakMap<Outline, Set<number>[]>();

/** By variable, what the rules that assign it read. */
function sourcesOf(outline: Outline): Set<number>[] {
  if (SOURCES.has(outline)) return SOURCES.get(outline)!;
  const sources = outline.variables.map(() => new Set<number>());
  for (const { reads, writes } of outline.rules)
    for (const written of writes) for (const read of reads) sources[written].add(read);
  SOURCES.set(outline, sources);
  return sources;
}
