import { joined } from "../../base";
import { type Block, type Expression, nameOf, type Rule } from "../language/checked";
import { type Finding, warningAt } from "../language/problem";
import { actionsOf, walkStatements } from "../language/walk";
import { type Analysis, rankedRules } from "./analysis";
import { type Box, BoxIndex, boxesMeet, findUncovered, subjectsIn } from "./cases/boxes";
import { allOf, type CaseSet } from "./cases/caseSets";
import { quote } from "../language/quote";
import { headOf, MOST_OF_A_CODE } from "./wording";

/** `shadowed` and `gap`: the checks of MutEx blocks. A policy or a table's row can be shadowed too. */
export function exclusiveWarnings(analysis: Analysis): Finding[] {
  return analysis.ruleset.blocks.flatMap((block) => {
    if (block.engine === "MutEx") return [...shadowed(analysis, block), ...gap(analysis, block)];
    if (block.engine === "Policy" && analysis.firesOnePolicy(block))
      return shadowed(analysis, block);
    return ["first", "priority"].includes(block.table?.policy ?? "")
      ? shadowed(analysis, block)
      : [];
  });
}

function regionOf({ caseSets }: Analysis, { body }: Rule): CaseSet {
  return body.kind === "if" || body.kind === "policy" ? caseSets.of(body.condition) : undefined;
}

function shadowed(analysis: Analysis, block: Block): Finding[] {
  const ranked = rankedRules(block);
  const index = new BoxIndex(
    joined(ranked, (rule, rank) => {
      const boxes = analysis.isAlwaysOn(rule) ? regionOf(analysis, rule) : [];
      return (boxes ?? []).map((box) => ({ box, rule, rank }));
    }),
  );
  const budget = analysis.budgetFor(block);
  let count = 0;
  return joined(ranked, (rule, rank) => {
    const caseSet = regionOf(analysis, rule);
    if (!rule.enabled || !caseSet?.length || count >= MOST_OF_A_CODE) return [];
    const takers = new Set<Rule>();
    for (const box of caseSet) {
      const covers: { box: Box; rule: Rule }[] = [];
      const whole = index.find(
        box,
        budget,
        (item) => item.rank < rank,
        (item) => {
          covers.push(item);
          return findUncovered(box, [item.box], budget) === "covered";
        },
      );
      const boxes = covers.map((cover) => cover.box);
      if (!whole && findUncovered(box, boxes, budget) !== "covered") return [];
      for (const cover of whole ? [whole] : covers) takers.add(cover.rule);
    }
    count++;
    const names = [...takers].slice(0, 3).map((taker) => nameOf(taker));
    const who = `${names.join(", ")}${takers.size > 3 ? " and others" : ""}`;
    const verbs = takers.size === 1 ? "ranks higher and takes" : "rank higher and take";
    const message = `${nameOf(rule, true)} can never fire: ${who} ${verbs} all its cases.`;
    const hint = block.table
      ? "Remove it, let it go first, or narrow the other row."
      : "Give it a higher priority, or narrow the other condition.";
    return [warningAt(headOf(analysis.ruleset, rule), "shadowed", message, hint)];
  });
}

function gap(analysis: Analysis, block: Block): Finding[] {
  const { derived } = analysis;
  const rules = block.rules.filter((rule) => rule.body.kind !== "assertion" && rule.enabled);
  const assertions = block.rules.filter((rule) => rule.body.kind === "assertion");
  const defaults = new Set(assertions.flatMap((rule) => rule.writes));
  const writes = joined(rules, (rule) => rule.writes);
  if (writes.length > 0 && writes.every((variable) => defaults.has(variable))) return [];
  const caseSets = rules.map((rule) => regionOf(analysis, rule));
  if (caseSets.length === 0 || caseSets.includes(undefined)) return [];
  const covers = joined(caseSets, (boxes) => boxes!);
  const subjects = subjectsIn(covers);
  const allKnown = new Map([...subjects].map((subject) => [subject, derived.valuesOf(subject)]));
  const missed = findUncovered(allKnown, covers, analysis.budgetFor(block));
  if (typeof missed === "string" || missed.size === 0 || !derived.canOccur(missed)) return [];
  const message = `No rule of ${block.name} fires when ${analysis.example(missed)}.`;
  const hint = "Cover that case, or end with a rule such as `Otherwise [0]: if (true) then …`.";
  return [warningAt(block.nameSpan, "gap", message, hint)];
}

const HINT = "Check the comparisons, and whether an `and` should be an `or`.";

/** `never-true`. A bare `false` is taken to be meant. */
export function neverTrueWarnings({ ruleset, caseSets }: Analysis): Finding[] {
  const contradicts = (test: Expression): boolean =>
    test.kind !== "literal" && caseSets.of(test)?.length === 0;
  return joined(ruleset.rules, (rule) => {
    if (rule.body.kind === "clause" || ruleset.blocks[rule.block].engine === "Fuzzy") return [];
    const found = conditionsIn(rule).filter(contradicts);
    if (found.length > 0) {
      return found.map((test) => {
        const place = rule.template ? headOf(ruleset, rule) : test;
        const message = `In ${nameOf(rule)}, ${quote(ruleset, test)} can never be true.`;
        return warningAt(place, "never-true", message, HINT);
      });
    }
    if (rule.body.kind !== "when") return [];
    const tests = joined(rule.body.selectors, ({ kind, test }) =>
      kind === "fact" && test ? [test] : [],
    );
    if (tests.length < 2 || !excludeEachOther(tests.map((test) => caseSets.of(test)))) return [];
    const message = `The selectors of ${nameOf(rule)} contradict each other.`;
    return [warningAt(headOf(ruleset, rule), "never-true", message, HINT)];
  });
}

function excludeEachOther(caseSets: CaseSet[]): boolean {
  const [first, second] = caseSets;
  // The usual case needs no new box.
  if (caseSets.length === 2 && first?.length === 1 && second?.length === 1)
    return !boxesMeet(first[0], second[0]);
  return allOf(caseSets)?.length === 0;
}

function conditionsIn({ body, template }: Rule): Expression[] {
  const conditions: (Expression | undefined)[] = [];
  if (body.kind === "if" || body.kind === "policy") conditions.push(body.condition);
  for (const selector of body.kind === "when" ? body.selectors : []) {
    conditions.push(selector.test, selector.kind === "aggregate" ? selector.over.test : undefined);
  }
  // A template's values may well switch off one of its branches.
  walkStatements(template ? [] : actionsOf(body), (statement) => {
    if (statement.kind === "if" || statement.kind === "while") conditions.push(statement.condition);
  });
  return conditions.filter((condition) => condition !== undefined);
}
