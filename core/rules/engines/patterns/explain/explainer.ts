import type { Budget } from "../../../analysis/cases/boxes";
import {
  blocked,
  type Explainer,
  type Ready,
  unready,
  type Verdict,
  type Visit,
  visitHolding,
} from "../../../debug/explain/explainer";
import { conditionsFor } from "../../../debug/explain/whyNot";
import * as Kind from "../../../debug/journal/kinds";
import { Matcher, nearestMiss } from "../../../debug/matching/matcher";
import { callOf } from "../../../debug/recording/bindings";
import type { BlockCall } from "../../../debug/recording/blockCall";
import { factRef } from "../../../debug/recording/describe";
import type { RecordedRun } from "../../../debug/recording/recordedRun";
import type { Rule, Selector } from "../../../language/checked";
import { conditionsOf, patternOf, walkExpression } from "../../../language/walk";
import type { Struct } from "../../../runtime/values";
import { byRank, RANKED } from "../../explainRanks";
import { forgetsEachCycle, isWhen, type When } from "../compile/whenRule";

/** What Rete and Lite have in common: all but the picture. */
export const PATTERNS: Omit<Explainer, "picture"> = {
  ...RANKED,
  verdict(call, rule) {
    const { end } = call;
    if (!isWhen(rule)) return unready(call, rule, end) ?? blocked(call, rule, end);
    const verdict = matchVerdict(call, rule, end);
    if (verdict.reason !== "no-match") return verdict;
    const matcher = matcherFor(call, rule, end);
    const lost = lostMatch(call, rule, rule.body.selectors, matcher);
    return lost ?? { ...verdict, cutShort: verdict.cutShort || matcher.budget.left < 0 };
  },
  agenda(call, visit, budget) {
    const untried = new Set(call.untried(call.block.rules));
    return byRank(call).every((rule) =>
      isWhen(rule)
        ? visitMatches(call, rule, visit, { budget })
        : !untried.has(rule) || visitHolding(call, [rule], visit),
    );
  },
  precedence: (call, first, second) =>
    first.rule === second.rule
      ? byAge(call, first, second, "more recently than")
      : RANKED.precedence(call, first, second),
  matchedAt: (call) => [call.afterAssertions, call.end],
};

/** Each search may try this many candidates, which keeps an answer under a second. */
const CANDIDATES_TRIED = 1_500_000;

function matcherFor(
  call: BlockCall,
  rule: When,
  step: number,
  budget = { left: CANDIDATES_TRIED },
): Matcher {
  return new Matcher(
    call.run,
    rule.body.selectors,
    step,
    call.bindingsAt(step),
    budget,
    call.focus,
  );
}

export function visitMatches(
  call: BlockCall,
  rule: When,
  visit: Visit,
  { budget, since, oldestFirst }: { budget: Budget; since?: number; oldestFirst?: boolean },
): boolean {
  if (call.run.history.offReason(rule, call.end)) return true;
  const isFresh = freshnessAt(call.run, rule, call.past, call.start, since);
  const offer = (facts: readonly Struct[]): boolean =>
    !isFresh(facts) || visit({ rule, facts: [...facts] });
  return matcherFor(call, rule, call.end, budget).matches(offer, oldestFirst);
}

/** Why a `when` rule had not fired by a step of a call. */
export function matchVerdict(call: BlockCall, rule: When, step: number, since?: number): Verdict {
  const { run } = call;
  const off = run.history.offReason(rule, step);
  if (off) return { reason: off, step };
  const { facts, isMatch, cutShort } = nearestMiss(matcherFor(call, rule, step));
  if (isMatch) {
    const isFresh = freshnessAt(run, rule, step, call.start, since);
    let fresh: Struct[] | undefined;
    matcherFor(call, rule, step).matches((match) => !(isFresh(match) && (fresh = [...match])));
    if (fresh) return { ...blocked(call, rule, step), facts: fresh };
    if (run.history.firings.latest(rule.index, step) >= 0) return { reason: "fired", step, facts };
  }
  return { reason: "no-match", step, facts, cutShort };
}

/** Why one match of a rule goes before another. */
export function byAge({ run }: BlockCall, first: Ready, second: Ready, when: string): string {
  const at = first.facts.findIndex((fact, place) => fact !== second.facts[place]);
  const [own, theirs] = [first, second].map(({ facts }) => factRef(run, facts[at]).title);
  return `${own} was asserted ${when} ${theirs}.`;
}

// Which matches were free to fire at a step, going by the firings and rearmings that were reported.

const MOST_PINNED = 8;

/** The innermost call of a rule's block that is running at a step, or else the latest. */
function callAt({ history, ruleset }: RecordedRun, { block }: Rule, step: number): number {
  const latest = history.calls.latest(block, step);
  if (ruleset.blocks[block].parameters.length === 0) return latest;
  const running = history.calls.latest(block, step, (call) => history.endOf(call, step) === step);
  return running >= 0 ? running : latest;
}

/** Tells whether a rule is free to fire for a tuple, going by the steps from `since` to `step`. */
export function freshnessAt(
  run: RecordedRun,
  rule: Rule,
  step: number,
  start = callAt(run, rule, step),
  since = forgetsEachCycle(rule, run.ruleset) ? run.history.cycleStart(step) : 0,
): (facts: readonly Struct[]) => boolean {
  const { history, journal } = run;
  // A block with parameters matches afresh in each call, whatever the calls within it have fired.
  const call = run.ruleset.blocks[rule.block].parameters.length > 0 ? start : -1;
  return (facts) => {
    let latest = history.tupleEvent(rule.index, facts, step);
    while (call >= 0 && latest > call && callOf(run, latest) !== call)
      latest = history.tupleEvent(rule.index, facts, latest - 1);
    if (latest < Math.max(since, call) || journal.kind(latest) === Kind.REARM) return true;
    return facts.some((fact) => history.assertion(fact, step) > latest);
  };
}

/**
 * The latest match that was ready when another rule was chosen, whose actions then undid it. Goes
 * back from the end of the call, and searches only before a firing that may have done harm.
 */
function lostMatch(
  call: BlockCall,
  rule: Rule,
  selectors: Selector[],
  matcher: Matcher,
): Verdict | undefined {
  const { run, choices } = call;
  const changes = new Changes(call, rule, selectors);
  const { levels } = matcher.plan;
  let end = call.end;
  for (let at = choices.length - 1; at >= 0; at--) {
    const choice = choices[at];
    for (; end > choice; end--) changes.note(end);
    if (changes.harmed.length === 0 && !changes.harmsAny) continue;
    if ((matcher.budget.left -= 4) < 0) return undefined;
    matcher.moveTo(choice, changes.stale);
    let facts: Struct[] | undefined;
    const search = (): void => {
      const isFresh = freshnessAt(run, rule, choice, call.start);
      matcher.matches((match) => !(isFresh(match) && (facts = [...match])));
    };
    // A match that a change to one fact undid must hold that fact, which makes the search short.
    if (changes.harmsAny || changes.harmed.length > MOST_PINNED) search();
    else {
      for (const fact of changes.harmed) {
        for (const level of levels)
          if (!facts && level.pattern.class === fact.$class) matcher.pinning(level, fact, search);
      }
    }
    if (facts && !run.history.offReason(rule, choice)) {
      const lost = { reason: "outranked", by: call.ruleOf(choice), facts } as const;
      // The tests that the tuple passed before say nothing of a fact that came or went.
      const step = choices[at + 1] ?? call.end;
      const conditions = conditionsFor(run, rule, { ...lost, step });
      return conditions.some(({ blocker, filters }) => blocker ?? filters)
        ? { ...lost, how: "undone", step, conditions }
        : { ...lost, how: "first", step: choice };
    }
    changes.clear();
  }
  return undefined;
}

/** What some steps changed, as far as one rule's matches go. */
class Changes {
  /** Facts whose own matches may have been undone. */
  harmed: Struct[] = [];
  harmsAny = false;
  /** Classes whose facts, or whose facts' test results, have changed. */
  readonly stale = new Set<number>();
  private readonly classes: Set<number>;
  private readonly unbound: Set<number>;
  private readonly blocking: Set<number>;
  private readonly tested: Set<number>[];
  private readsDeeply = false;

  constructor(
    private readonly call: BlockCall,
    private readonly rule: Rule,
    selectors: Selector[],
  ) {
    const classesOf = (...kinds: Selector["kind"][]): Set<number> =>
      new Set(
        selectors.filter(({ kind }) => kinds.includes(kind)).map((each) => patternOf(each).class),
      );
    this.classes = classesOf("fact", "not", "exists", "aggregate");
    this.unbound = classesOf("not", "exists", "aggregate");
    this.blocking = classesOf("not", "aggregate");
    this.tested = call.run.ruleset.classes.map(() => new Set());
    for (const condition of conditionsOf(rule.body)) {
      walkExpression(condition, (part) => {
        if (part.kind === "field") this.tested[part.class].add(part.field);
        const isIndirect =
          part.kind === "field"
            ? part.object.kind !== "local"
            : ["callBlock", "member", "this"].includes(part.kind);
        this.readsDeeply ||=
          isIndirect || ["list", "series", "table", "model"].includes(part.type.kind);
      });
    }
  }

  note(step: number): void {
    const { journal } = this.call.run;
    const kind = journal.kind(step);
    const subject = journal.subject(step);
    if (kind === Kind.FIELD && this.readsDeeply) this.noteAnything();
    else if (kind === Kind.ASSERT) {
      this.stale.add(subject);
      this.harmsAny ||= this.blocking.has(subject);
    } else if (kind === Kind.FIELD || kind === Kind.RETRACT) {
      const fact = journal.object<Struct>(step);
      if (
        !this.classes.has(fact.$class) ||
        (kind === Kind.FIELD && !this.tested[fact.$class].has(subject))
      )
        return;
      this.stale.add(fact.$class);
      if (this.unbound.has(fact.$class)) this.harmsAny = true;
      else this.harmed.push(fact);
    } else if (Kind.isIn(Kind.VARIABLE_WRITES, kind)) {
      if (this.rule.conditionReads.includes(subject)) this.noteAnything();
    } else if (this.readsDeeply && Kind.isIn(Kind.CONTAINER_CHANGES, kind)) this.noteAnything();
  }

  clear(): void {
    this.harmed = [];
    this.harmsAny = false;
    this.stale.clear();
  }

  private noteAnything(): void {
    this.harmsAny = true;
    for (const type of this.classes) this.stale.add(type);
  }
}
