// Which rule of one version is which of the other, and what was edited.
import { actionsOf, conditionsOf, hasTrait } from "../../rules";
import type { Rule, Ruleset, Variable } from "../../rules";
import { bothSides, type Responsible, SIDES, type Sides } from "./figures";

export interface RulePair extends Partial<Sides<Rule>> {
  edit: Responsible["edit"];
  actsDifferently: boolean;
}

export interface VariablePair extends Sides<Variable> {
  startsDifferently: boolean;
}

interface Span {
  from: number;
  to: number;
}

const STRING_OR_FILLER = /("(?:[^"\\]|\\.)*"|`[^`]*`)|\/\/.*|\/\*[^]*?\*\/|\s+/g;

/** Without spaces and comments. */
function textOf({ source }: Ruleset, spans: readonly (Span | undefined)[]): string {
  return spans
    .map((span) => span && source.slice(span.from, span.to).replace(STRING_OR_FILLER, "$1"))
    .join("\n");
}

function describe(
  rule: Rule,
  ruleset: Ruleset,
): { block: string; label?: string; test: string; acts: string } {
  const { body, priority, template, cells, label } = rule;
  const block = ruleset.blocks[rule.block].name;
  const tests = cells ?? (body.kind === "when" ? body.selectors : conditionsOf(body));
  const values = template?.values ?? [];
  return {
    block,
    // A row that is called by its number gets another when one is added above it.
    label: cells && label?.startsWith(`${block} row `) ? undefined : label,
    test: JSON.stringify([
      textOf(ruleset, tests),
      typeof priority === "number" ? priority : textOf(ruleset, [priority]),
      rule.enabled,
      rule.periods.map((period) => ruleset.variables[period].name),
    ]),
    acts: textOf(ruleset, body.kind === "clause" ? [rule] : [...actionsOf(body), ...values]),
  };
}

/** By label, then by text, and those without a label by whichever half of them is the same. */
export function pairRules(rulesets: Sides<Ruleset>): RulePair[] {
  const parts = bothSides((side) => rulesets[side].rules.map((r) => describe(r, rulesets[side])));
  type Key = (part: ReturnType<typeof describe>, rule: Rule) => string | false;
  const keys: Key[] = [
    ({ block, label }) => label !== undefined && `${block}\n${label}`,
    ({ block, test, acts }) => `${block}\n${test}\n${acts}`,
    ({ label }) => label ?? false,
    // Tests go first: in a tariff that rises, one row's new price is often another's old one.
    ({ block, test, label }) => label === undefined && `${block}\n${test}`,
    ({ block, acts, label }) => label === undefined && `${block}\n${acts}`,
    (_, { label }) => label ?? false,
  ];
  const left = bothSides((side) => new Set(rulesets[side].rules));
  const pairs: RulePair[] = [];
  for (const keyOf of keys) {
    const waiting = new Map<string | false, Rule[]>();
    for (const rule of left.before) {
      const key = keyOf(parts.before[rule.index], rule);
      if (key !== false) (waiting.get(key) ?? waiting.set(key, []).get(key)!).push(rule);
    }
    for (const after of left.after) {
      const now = parts.after[after.index];
      const before = waiting.get(keyOf(now, after))?.shift();
      if (!before) continue;
      const then = parts.before[before.index];
      const actsDifferently = then.acts !== now.acts;
      const edit = actsDifferently || then.test !== now.test ? "edited" : "none";
      pairs.push({ before, after, edit, actsDifferently });
      left.before.delete(before);
      left.after.delete(after);
    }
  }
  for (const after of left.after) pairs.push({ after, edit: "added", actsDifferently: true });
  for (const before of left.before) pairs.push({ before, edit: "removed", actsDifferently: true });
  return pairs;
}

/** Those that both versions have. */
export function pairVariables(rulesets: Sides<Ruleset>): VariablePair[] {
  const earlier = new Map(rulesets.before.variables.map((each) => [each.name, each]));
  return rulesets.after.variables.flatMap((after) => {
    const before = earlier.get(after.name);
    if (!before) return [];
    const pair = { before, after };
    const [then, now] = SIDES.map((side) => {
      const { initial, fuzzy } = pair[side];
      return textOf(rulesets[side], [initial, ...(fuzzy?.sets ?? [])]);
    });
    return { ...pair, startsDifferently: then !== now };
  });
}

function onlyPrints(body: Rule["body"]): boolean {
  const actions = actionsOf(body);
  return (
    actions.length > 0 &&
    actions.every(
      (each) =>
        each.kind === "evaluate" &&
        each.expression.kind === "builtin" &&
        hasTrait(each.expression, "onlyPrints"),
    )
  );
}

/**
 * The rules and variables that may bear on an output. A rule that assigns only other variables does
 * not, unless it can keep another from firing.
 */
export function bearingOn(
  output: string,
  ruleset: Ruleset,
): { rules: Set<Rule>; variables: Set<number> } {
  const variables = new Set([ruleset.variables.findIndex(({ name }) => name === output)]);
  const rules = new Set<Rule>();
  const matters = (writes: number[]): boolean => writes.some((each) => variables.has(each));
  function bears({ writes, block, body }: Rule): boolean {
    const { engine, table, result, writes: ofBlock } = ruleset.blocks[block];
    if (matters(writes) || body.kind === "when" || result.kind !== "void") return true;
    if (table) return matters(ofBlock);
    return (writes.length === 0 && !onlyPrints(body)) || (engine !== "Script" && matters(ofBlock));
  }
  for (let known = -1; known < rules.size;) {
    known = rules.size;
    for (const rule of ruleset.rules.filter((each) => !rules.has(each) && bears(each))) {
      rules.add(rule);
      for (const read of rule.reads) variables.add(read);
    }
  }
  return { rules, variables };
}
