import type { Rule, Selector } from "../../language/checked";
import { conditionsOf, walkExpression } from "../../language/walk";
import { isPatternEngine } from "../../language/warnings/parts";
import type { Budget } from "../../language/warnings/regions/boxes";
import type { Struct } from "../../runtime/values";
import type { Call } from "../agenda/call";
import * as Kind from "../journal/kinds";
import { patternOf } from "../matching/levels";
import { Matcher } from "../matching/matcher";
import { nearestMiss } from "../matching/nearestMiss";
import { freshnessAt } from "../matching/refraction";
import { blocked, turnOf } from "./conditionVerdict";
import type { Verdict } from "./verdict";

/** Each search may try this many candidates, which takes about a fifth of a second. */
const CANDIDATES_TRIED = 1_500_000;

/** Why a `when` rule did not fire in a call of its block. */
export function patternVerdict(call: Call, rule: Rule, selectors: Selector[]): Verdict {
  const { scene, block } = call;
  const step = turnOf(call, rule);
  const off = scene.history.offReason(rule, step);
  if (off) return { reason: off, step };
  const matcherAt = (at: number, budget: Budget): Matcher =>
    new Matcher(scene, selectors, at, call.bindingsAt(at), budget);
  const nearest = nearestMiss(matcherAt(step, { left: CANDIDATES_TRIED }));
  if (nearest.isMatch) {
    const fresh = firstFresh(call, rule, matcherAt(step, { left: CANDIDATES_TRIED }));
    if (fresh) return { ...blocked(call, rule, step), facts: fresh };
    if (scene.history.firings.latest(rule.index, step) >= 0)
      return { reason: "fired", step, facts: nearest.facts };
  }
  const budget = { left: CANDIDATES_TRIED };
  const lost = isPatternEngine(block)
    ? lostMatch(call, rule, selectors, (at) => matcherAt(at, budget))
    : undefined;
  return (
    lost ?? {
      reason: "no-match",
      step,
      facts: nearest.facts,
      cutShort: nearest.cutShort || budget.left < 0,
    }
  );
}

function firstFresh(
  { scene, block, start }: Call,
  rule: Rule,
  matcher: Matcher,
): Struct[] | undefined {
  const isFresh = freshnessAt(
    scene,
    rule,
    matcher.step,
    isPatternEngine(block) ? undefined : start,
  );
  let found: Struct[] | undefined;
  matcher.matches((facts) => !(isFresh(facts) && (found = [...facts])));
  return found;
}

/** The latest match that was ready when another rule was chosen, whose actions then undid it. */
function lostMatch(
  call: Call,
  rule: Rule,
  selectors: Selector[],
  matcherAt: (step: number) => Matcher,
): Verdict | undefined {
  const { history } = call.scene;
  const harms = harmTest(call, rule, selectors);
  let end = call.end;
  for (const choice of call.choices.toReversed()) {
    const harmed: (Struct | "anything")[] = [];
    for (let step = choice + 1; step <= end; step++) harmed.push(...harms(step));
    end = choice;
    if (harmed.length === 0 || history.offReason(rule, choice)) continue;
    for (const matcher of narrowed(new Set(harmed), () => matcherAt(choice))) {
      if ((matcher.budget.left -= 20) < 0) return undefined;
      const facts = matcher.isHopeless ? undefined : firstFresh(call, rule, matcher);
      if (facts)
        return { reason: "outranked", by: call.ruleOf(choice), how: "first", step: choice, facts };
    }
  }
  return undefined;
}

/** A match that a change to one fact undid must hold that fact, which makes the search short. */
function* narrowed(harmed: Set<Struct | "anything">, make: () => Matcher): Generator<Matcher> {
  const isNarrow = !harmed.has("anything") && harmed.size <= 8;
  if (!isNarrow) yield make();
  for (const fact of isNarrow ? (harmed as Set<Struct>) : []) {
    for (const level of make().plan.levels) {
      if (level.selector.kind === "fact" && level.selector.class === fact.$class)
        yield make().pin(level, fact);
    }
  }
}

/** Says whose matches of a rule a step may undo: those of one bound fact, any, or none. */
function harmTest(
  { scene }: Call,
  rule: Rule,
  selectors: Selector[],
): (step: number) => (Struct | "anything")[] {
  const { journal } = scene;
  const classesOf = (...kinds: Selector["kind"][]): Set<number> =>
    new Set(
      selectors.filter(({ kind }) => kinds.includes(kind)).map((each) => patternOf(each).class),
    );
  const [bound, unbound, blocking] = [
    classesOf("fact"),
    classesOf("not", "exists", "aggregate"),
    classesOf("not", "aggregate"),
  ];
  const fields = new Set<string>();
  let readsDeeply = false;
  for (const condition of conditionsOf(rule.body)) {
    walkExpression(condition, (part) => {
      if (part.kind === "field") fields.add(`${part.class}.${part.field}`);
      readsDeeply ||=
        part.kind === "field"
          ? part.object.kind !== "local"
          : ["callBlock", "member", "this"].includes(part.kind);
      readsDeeply ||= ["list", "series", "table", "model"].includes(part.type.kind);
    });
  }
  return (step) => {
    const kind = journal.kind(step);
    if (kind === Kind.ASSERT) return blocking.has(journal.subject(step)) ? ["anything"] : [];
    if (kind === Kind.FIELD || kind === Kind.RETRACT) {
      const fact = journal.object<Struct>(step);
      if (kind === Kind.FIELD && readsDeeply) return ["anything"];
      if (kind === Kind.FIELD && !fields.has(`${fact.$class}.${journal.subject(step)}`)) return [];
      return unbound.has(fact.$class) ? ["anything"] : bound.has(fact.$class) ? [fact] : [];
    }
    if (Kind.isIn(Kind.VARIABLE_WRITES, kind))
      return rule.conditionReads.includes(journal.subject(step)) ? ["anything"] : [];
    return readsDeeply && [Kind.ITEM, Kind.APPEND, Kind.TOUCH].includes(kind) ? ["anything"] : [];
  };
}
