import type { Rule } from "../../language/checked";
import { isPatternEngine } from "../../language/engines";
import type { Budget } from "../../analysis/regions/boxes";
import type { Struct } from "../../runtime/values";
import { conditionOf, truthOf } from "../explain/tests";
import * as Kind from "../journal/kinds";
import type { GoalDetail } from "../journal/recorder";
import { Matcher } from "../matching/matcher";
import { freshnessAt } from "../matching/refraction";
import type { Call } from "../recording/blockCall";

export interface Ready {
  rule: Rule;
  facts: Struct[];
}

/** Whether a rule's condition would let it fire at a step, by `then` or by `else`. */
export function wouldFire(call: Call, rule: Rule, step: number): boolean {
  const condition = rule.body.kind === "loop" ? undefined : conditionOf(rule);
  const truth = condition ? truthOf(call.scene, condition, step, call.bindingsAt(step)) : true;
  return (
    truth === true ||
    (truth === false && rule.body.kind === "if" && rule.body.otherwise !== undefined)
  );
}

/**
 * Visits what is ready to fire in a running call, in order. At a firing, that one is first. Returns
 * false if `visit` did, or if the budget ran out.
 */
export function visitReady(call: Call, budget: Budget, visit: (ready: Ready) => boolean): boolean {
  const { scene, block, end: step } = call;
  const { history, journal } = scene;
  if (!call.isRunning) return true;
  const past = journal.kind(step) === Kind.FIRE ? step - 1 : step;
  const judgedAt = block.engine === "Policy" ? call.afterAssertions : step;
  for (const rule of waitingRules(call, past)) {
    if (history.offReason(rule, step)) continue;
    if (rule.body.kind !== "when") {
      const isReady = block.engine === "Backward" || wouldFire(call, rule, judgedAt);
      if (isReady && !visit({ rule, facts: [] })) return false;
      continue;
    }
    const isFresh = freshnessAt(scene, rule, past, isPatternEngine(block) ? undefined : call.start);
    const matcher = new Matcher(scene, rule.body.selectors, step, call.bindingsAt(step), budget);
    const offer = (facts: readonly Struct[]): boolean =>
      !isFresh(facts) || visit({ rule, facts: [...facts] });
    if (!matcher.matches(offer, !isPatternEngine(block))) return false;
  }
  return true;
}

/** The rules that the engine may still turn to, going by the steps up to `past`. */
function waitingRules(call: Call, past: number): Rule[] {
  const { scene, block, start, end } = call;
  const { history, journal } = scene;
  if (block.engine === "Predicate") return waitingClauses(call);
  const done = call.turns.filter((turn) => turn <= past);
  const hasHadTurn = (rule: Rule): boolean =>
    block.engine === "Backward"
      ? Math.max(
          history.firings.latest(rule.index, past),
          history.judgements.latest(rule.index, past),
        ) > start
      : tried.has(rule.index);
  const isOver = (turn: number): boolean => turn !== end - 1 || journal.kind(turn) !== Kind.DEGREE;
  const tried = new Set(done.filter(isOver).map((turn) => journal.subject(turn)));
  const waiting = call
    .ordered(end)
    .filter((rule) => rule.body.kind === "when" || !hasHadTurn(rule));
  if (block.engine === "Script") {
    const current = call.turns.length > 0 ? journal.subject(call.turns.at(-1)!) : -1;
    return waiting.filter(({ index }) => index >= current);
  }
  if (block.engine === "MutEx") return call.choices.some((choice) => choice <= past) ? [] : waiting;
  if (block.engine !== "Backward") return waiting;
  const goal = history.frameOf(end, Kind.kinds(Kind.SEEK));
  return waiting.filter((rule) =>
    goal > start ? rule.writes.includes(journal.subject(goal)) : rule.body.kind === "assertion",
  );
}

/** The clauses that the current goal has still to try. */
function waitingClauses({ scene, start, end }: Call): Rule[] {
  const { history, journal, ruleset } = scene;
  const goal = history.frameOf(end, Kind.kinds(Kind.GOAL));
  const detail = goal > start ? (journal.after(goal) as GoalDetail | 0) : 0;
  const isTried = (rule: number): boolean =>
    history.judgements.upTo(rule, end - 1).some((clause) => journal.link(clause) === goal);
  return detail
    ? detail.candidates
        .filter((rule) => rule >= 0 && !isTried(rule))
        .map((rule) => ruleset.rules[rule])
    : [];
}
