import type { Rule } from "../../language/checked";
import { checkRuleset } from "../../formats/read";
import { ruleName } from "../recording/places";
import type { Breakpoint } from "../views/state";

/**
 * Carries breakpoints through an edit. A rule is known again by its label, else by its text, else
 * by its place between rules that are. A breakpoint whose rule has gone is kept as it was.
 */
export function followBreakpoints(
  breakpoints: readonly Breakpoint[],
  before: string,
  after: string,
): Breakpoint[] {
  const [old, now] = [before, after].map((source) => checkRuleset(source).ruleset);
  const bodyOf = (source: string, { from, to }: Rule): string => {
    const text = source.slice(from, to);
    return text.slice(text.indexOf(":")).replace(/\s+/g, " ");
  };
  const successors = new Map<Rule, Rule>();
  const free = new Set(now.rules);
  const pairBy = (keyOf: (rule: Rule, source: string) => string | undefined): void => {
    const waiting = new Map<string | undefined, Rule[]>();
    for (const rule of free) {
      const key = keyOf(rule, now.source);
      if (key !== undefined && !waiting.get(key)?.push(rule)) waiting.set(key, [rule]);
    }
    for (const rule of old.rules) {
      const successor = successors.has(rule)
        ? undefined
        : waiting.get(keyOf(rule, old.source))?.shift();
      if (successor && free.delete(successor)) successors.set(rule, successor);
    }
  };
  pairBy(({ label }) => label);
  pairBy((rule, source) => bodyOf(source, rule));
  for (const rule of old.rules.filter((each) => !successors.has(each))) {
    const neighbour = rule.index === 0 ? -1 : successors.get(old.rules[rule.index - 1])?.index;
    const inPlace = neighbour === undefined ? undefined : now.rules[neighbour + 1];
    if (inPlace && free.delete(inPlace)) successors.set(rule, inPlace);
  }
  const names = new Map(
    [...successors].map(([rule, successor]) => [ruleName(rule), ruleName(successor)]),
  );
  return breakpoints.map((each) =>
    each.kind === "rule" ? { ...each, rule: names.get(each.rule) ?? each.rule } : each,
  );
}
