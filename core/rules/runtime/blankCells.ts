import { describeRule } from "../language/checked";
import type { BlankMatches, LiveBlock, LiveRule, Outline } from "./program";
import { outranks } from "./ranking";
import type { Runtime } from "./runtime";
import { isScalar, NOBODY } from "./values";
import { Wording } from "./warnings";

const MOST_WORDINGS = 100_000;
/** Keys of wordings that no variable has. */
const ASSIGNED = -1;
const LEFT = -2;
const NO_FIELDS: string[] = [];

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
  const { rules, doubted } = runtime;
  const suspects =
    matches || runtime.probe
      ? block.rules
      : doubted.items.slice(0, doubted.count).map((index) => rules[index]);
  const blankFields: string[] = [];
  const suspectOf: SuspectOf = (output, _, writer) => {
    let best: LiveRule | undefined;
    for (const rule of suspects) {
      if (rule.block !== block.index || !rule.active || !rule.writes.includes(output)) continue;
      const mayBeUnknown =
        rule.kind === "when"
          ? matches !== null && !runtime.hasFired(rule)
          : isUnknown(rule, output, runtime, doubtsBefore);
      if (!mayBeUnknown || !outranks(rule, best ?? writer, runtime)) continue;
      const lacks = rule.kind === "when" ? matches!.lacksOf(rule.index) : [];
      if (!lacks) continue;
      best = rule;
      blankFields.splice(0, Infinity, ...lacks);
    }
    return best;
  };
  blame(block.index, runtime, suspectOf, blankFields);
}

/** The same for code that has found for each output the index of its best unknown rule, or −1. */
export function warnOfSuspects(block: number, runtime: Runtime, suspects: readonly number[]): void {
  blame(block, runtime, (_, at, writer) => {
    const rule = suspects[at] < 0 ? undefined : runtime.rules[suspects[at]];
    return rule && outranks(rule, writer, runtime) ? rule : undefined;
  });
}

/** The best-ranked rule that assigns an output and is unknown, if it outranks `writer`. */
type SuspectOf = (output: number, place: number, writer?: LiveRule) => LiveRule | undefined;

/** The warnings of `warnOfBlanks`. `blankFields` are those of the latest suspect. */
function blame(
  block: number,
  runtime: Runtime,
  suspectOf: SuspectOf,
  blankFields: readonly string[] = NO_FIELDS,
): void {
  const { outline, writers, rules } = runtime;
  const { outputs } = outline;
  let warned: LiveRule[] | undefined;
  for (let place = 0; place < outputs.length; place++) {
    const output = outputs[place];
    const writer = writers[output] < 0 ? undefined : rules[writers[output]];
    if (writer ? writer.block !== block || warned?.includes(writer) : !isLeft(output, runtime))
      continue;
    const best = suspectOf(output, place, writer);
    if (!best) continue;
    const cause = causeOf(best, blankFields, runtime);
    if (!writer) {
      runtime.warnings.ifLeft.set(output, cause);
      continue;
    }
    warned = warned ? [...warned, writer] : [writer];
    const isNamed = (other: number): boolean =>
      writers[other] === writer.index && best.writes.includes(other);
    let wording = cause.with(ASSIGNED).with(writer.index);
    for (const other of outputs) if (isNamed(other)) wording = wording.with(other);
    if (wording.text === undefined) {
      const names = outputs.filter(isNamed).map((other) => `"${outline.variables[other].name}"`);
      wording.text =
        `${names.join(" and ")} ${names.length > 1 ? "were" : "was"} assigned by ` +
        `${describeRule(writer)} while ${describeRule(best)}, which outranks it, was unknown` +
        `${cause.text!.slice(`${describeRule(best)} was unknown`.length)}.`;
    }
    runtime.warn(wording.text, "unknown-condition");
  }
}

/** At the end of a cycle: warns of the outputs that nothing has assigned since they were noted. */
export function warnOfInitialValues(runtime: Runtime): void {
  const { ifLeft } = runtime.warnings;
  ifLeft.forEach((cause) => {
    const left: number[] = [];
    ifLeft.forEach((own, output) => {
      if (own.text !== cause.text) return;
      ifLeft.delete(output);
      if (isLeft(output, runtime)) left.push(output);
    });
    if (left.length === 0) return;
    const wording = left.reduce((each, output) => each.with(output), cause.with(LEFT));
    if (wording.text === undefined) {
      const names = left.map((output) => `"${runtime.outline.variables[output].name}"`);
      const kept =
        names.length > 1 ? "were left at their initial values" : "was left at its initial value";
      wording.text = `${names.join(" and ")} ${kept} while ${cause.text}.`;
    }
    runtime.warn(wording.text, "unknown-condition");
  });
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

/** That a rule was unknown, for lack of which variables, by preference the inputs, and of which fields. */
function causeOf(rule: LiveRule, blankFields: readonly string[], runtime: Runtime): Wording {
  const { outline, variables } = runtime;
  const origins = originsOf(outline);
  if (origins.wordings.size > MOST_WORDINGS) origins.wordings = new Wording();
  let wording = blankFields.length > 0 ? new Wording() : origins.wordings.with(rule.index);
  for (const variable of (origins.behind[rule.index] ??= behind(rule, outline, () => true)))
    if (variables[variable] === null) wording = wording.with(variable);
  if (wording.text !== undefined) return wording;
  const isBlank = (variable: number): boolean => variables[variable] === null;
  const reached = behind(rule, outline, isBlank);
  const inputs = outline.inputs.filter((input) => reached.includes(input));
  const named = inputs.length > 0 ? inputs : rule.conditionReads.filter(isBlank);
  const lacks = [...new Set([...named.map((at) => outline.variables[at].name), ...blankFields])];
  wording.text = `${describeRule(rule)} was unknown${lacks.length > 0 ? ` for lack of ${lacks.join(", ")}` : ""}`;
  return wording;
}

/** What a rule's condition reads, and what that is worked out from, by way of the variables that count. */
function behind(rule: LiveRule, outline: Outline, counts: (variable: number) => boolean): number[] {
  const reached = new Set(rule.conditionReads.filter(counts));
  for (const variable of reached) {
    if (outline.inputs.includes(variable)) continue;
    for (const read of originsOf(outline).sources[variable]) if (counts(read)) reached.add(read);
  }
  return [...reached];
}

interface Origins {
  /** By variable, what the rules that assign it read. */
  sources: Set<number>[];
  /** By rule. */
  behind: (number[] | undefined)[];
  /** By rule, and then by each blank behind it. */
  wordings: Wording;
}

const ORIGINS = new WeakMap<Outline, Origins>();

function originsOf(outline: Outline): Origins {
  let origins = ORIGINS.get(outline);
  if (origins) return origins;
  const sources = outline.variables.map(() => new Set<number>());
  for (const { reads, writes } of outline.rules)
    for (const written of writes) for (const read of reads) sources[written].add(read);
  ORIGINS.set(outline, (origins = { sources, behind: [], wordings: new Wording() }));
  return origins;
}
