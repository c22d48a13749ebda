import { joined } from "../../base";
import { type Block, type Expression, nameOf } from "../language/checked";
import { ENGINES, isPatternEngine } from "../language/engines";
import { type Finding, warningAt } from "../language/problem";
import { conditionsOf, containsPart, testsOf } from "../language/walk";
import { type Analysis, type RankedRule, rankedRules } from "./analysis";
import { assignmentsOf } from "./assignments";
import { type Box, BoxIndex, intersectBoxes, isAttainable } from "./cases/boxes";
import { textOf } from "../language/quote";
import { headOf, MOST_OF_A_CODE } from "./wording";

/** In the cases of `box`, a rule assigns `value` to a target. */
interface Claim {
  box: Box;
  rule: RankedRule;
  rank: number;
  target: Expression;
  value: string;
  /** It tests whether the target is still unknown. */
  guarded: boolean;
  ends: boolean;
  /** The value is worked out from the target's own, so the rule builds on others on purpose. */
  refines: boolean;
  /** It always holds, in a block where only the first rule that holds has its way. */
  isDefault: boolean;
}

interface Check {
  code: string;
  applies(block: Block, analysis: Analysis): boolean;
  /** `first` outranks `second`, and both can hold. */
  objects(first: Claim, second: Claim): boolean;
  message(first: string, second: string, target: string): string;
  hint: string;
}

const isRanked = (block: Block): boolean => ENGINES.get(block.engine)?.ranks ?? false;

const disagree = (a: Claim, b: Claim): boolean => a.value !== b.value && !a.refines && !b.refines;

const CHECKS: Check[] = [
  {
    code: "conflict",
    applies: isRanked,
    objects: (first, second) =>
      first.rule.priority === second.rule.priority && disagree(first, second) && !second.isDefault,
    message: (first, second, target) =>
      `${first} and ${second} have the same priority and assign different values to ${target}.`,
    hint: "Give one a higher priority, or make the conditions exclude each other.",
  },
  {
    code: "overwritten",
    applies: (block, analysis) => analysis.firesAll(block),
    objects: (first, second) => disagree(first, second) && !first.ends && !second.guarded,
    message: (first, second, target) =>
      `${first} ranks higher and fires first, so ${second} can replace the value that it gave ${target}.`,
    hint: "To let the best-ranked rule decide, use the MutEx engine.",
  },
  {
    code: "reordered",
    applies: ({ rules }) =>
      rules.some((rule, at) => at > 0 && rule.specificity > rules[at - 1].specificity),
    objects: (first, second) =>
      first.rule.priority === second.rule.priority &&
      first.rule.index > second.rule.index &&
      first.value !== second.value &&
      !(first.refines && second.refines),
    message: (first, second, target) =>
      `${first} has more tests, so it goes before ${second}, which is written first. Each assigns ${target}.`,
    hint: "Give them priorities, or write them in the order in which they are tried.",
  },
];

/** `conflict`, `overwritten` and `reordered`: rules that can both hold and assign one thing. */
export function rivalWarnings(analysis: Analysis): Finding[] {
  return analysis.ruleset.blocks.filter(isRanked).flatMap((block) => rivalsIn(analysis, block));
}

function rivalsIn(analysis: Analysis, block: Block): Finding[] {
  // One warning of each code for a rule is enough.
  const checks = CHECKS.filter((check) => check.applies(block, analysis));
  const found = new Map(checks.map((check) => [check, new Map<RankedRule, Finding>()]));
  const budget = analysis.budgetFor(block);
  let index: BoxIndex<Claim> | undefined;
  for (const claims of claimsByTarget(analysis, block)) {
    if (claims.every(({ value }) => value === claims[0].value)) continue;
    if (claims.every(({ refines }) => refines)) continue;
    index = new BoxIndex(claims, index);
    for (const second of claims) {
      if (checks.every((check) => found.get(check)!.size >= MOST_OF_A_CODE)) break;
      const isOpen = (check: Check): boolean =>
        found.get(check)!.size < MOST_OF_A_CODE && !found.get(check)!.has(second.rule);
      let open = checks.filter(isOpen);
      if (budget.left <= 0) break;
      if (open.length === 0) continue;
      const mayOccur = isAttainable(second.box);
      // Rivals are many or few: a short search for each rule finds nearly all.
      const share = { left: Math.min(budget.left, 500) };
      budget.left -= share.left;
      const isRival = (first: Claim): boolean =>
        first.rank < second.rank &&
        open.some((check) => check.objects(first, second)) &&
        sameTimes(first, second);
      index.find(second.box, share, isRival, (first) => {
        share.left -= 10;
        const both = mayOccur && intersectBoxes(first.box, second.box);
        if (!both || !analysis.derived.canOccur(both)) return false;
        for (const check of open) {
          if (check.objects(first, second))
            found.get(check)!.set(second.rule, report(analysis, check, first, second, both));
        }
        return (open = open.filter(isOpen)).length === 0;
      });
      budget.left += share.left;
    }
  }
  return [...found.values()].flatMap((findings) => [...findings.values()]);
}

/** Rules with different periods may never be active together. */
function sameTimes({ rule: a }: Claim, { rule: b }: Claim): boolean {
  if (a.periods.length === 0 || b.periods.length === 0) return true;
  return a.periods.some((period) => b.periods.includes(period));
}

function report(analysis: Analysis, check: Check, first: Claim, second: Claim, both: Box): Finding {
  const { ruleset } = analysis;
  const target = textOf(ruleset, second.target);
  const when = both.size > 0 ? ` Both hold when ${analysis.example(both)}.` : "";
  const message = check.message(nameOf(first.rule, true), nameOf(second.rule), target) + when;
  return warningAt(headOf(ruleset, second.rule), check.code, message, check.hint);
}

function claimsByTarget(analysis: Analysis, block: Block): Iterable<Claim[]> {
  const { subjects } = analysis.caseSets;
  const groups = new Map<string, Claim[]>();
  const firstWins = !analysis.firesAll(block) && !isPatternEngine(block);
  const mayRead = (variables: number[], target: Expression): boolean =>
    target.kind !== "variable" || variables.includes(target.variable);
  const reads = (expression: Expression, { kind }: Expression, key: string): boolean =>
    containsPart(expression, (part) => part.kind === kind && subjects.keyOf(part) === key);
  rankedRules(block).forEach((rule, rank) => {
    if (!rule.enabled) return;
    for (const { action, caseSet, branch, ends } of assignmentsOf(analysis, rule)) {
      const { target } = action;
      const key = subjects.keyOf(target);
      const own = mayRead(rule.conditionReads, target)
        ? joined(conditionsOf(rule.body), testsOf).filter((test) => reads(test, target, key))
        : undefined;
      // A rule that tests the value before it assigns is correcting it on purpose.
      if (own?.some((test) => test.kind !== "isNull")) continue;
      const refines = mayRead(rule.reads, target) && reads(action.value, target, key);
      const value = subjects.keyOf(action.value);
      const guarded = !!own?.length && block.engine === "Forward";
      let claims = groups.get(key);
      if (!claims) groups.set(key, (claims = []));
      const isDefault = firstWins && (branch.caseSet?.some((box) => box.size === 0) ?? false);
      for (const box of caseSet ?? [])
        claims.push({ box, rule, rank, target, value, guarded, ends, refines, isDefault });
    }
  });
  return groups.values();
}
