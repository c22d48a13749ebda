import { type Rule, ruleName } from "../../language/checked";
import * as Kind from "../journal/kinds";
import { type Focus, Matcher, nearestMiss } from "../matching/matcher";
import { bindingsAt, callBindings, factLocals } from "../recording/bindings";
import { BlockCall } from "../recording/blockCall";
import { factRef } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import type { TestView, WhyNot } from "../views";
import type { Verdict } from "./explainer";
import { tupleViews } from "./selectors";
import { inOwnWords, sentenceFor } from "./sentence";
import { conditionOf, testViews } from "./tests";

/**
 * What became of a rule by a step: in that step's cycle, or with `wholeRun` in any. With a `focus`,
 * only its matches and firings for that fact count.
 */
export function whyNot(
  run: RecordedRun,
  rule: Rule,
  step: number,
  { wholeRun, focus }: { wholeRun?: boolean; focus?: Focus } = {},
): WhyNot {
  const { history, ruleset } = run;
  const since =
    wholeRun || ruleset.blocks[rule.block].name === "init" ? 0 : history.cycleStart(step);
  const verdict = verdictOn(run, rule, since, step, undefined, focus);
  const count = history.firedCount(rule.index, since, step);
  // A pattern rule's matches may have had their firings in an earlier cycle.
  const fired =
    verdict.reason === "fired" && count === 0 ? history.firedCount(rule.index, 0, step) : count;
  const conditions = conditionsFor(run, rule, verdict);
  run.goTo(verdict.step);
  const names = factLocals(rule).map((local) => ruleset.locals[local].name);
  const facts = (verdict.facts ?? []).flatMap((fact, at) =>
    fact ? [{ name: names[at], ...factRef(run, fact) }] : [],
  );
  const advice = !conditions.some(({ blocker }) => blocker) && run.explainerOf(rule.block).advice;
  const answer = {
    rule: ruleName(rule),
    fired,
    reason: verdict.reason,
    ...(verdict.by && { by: ruleName(verdict.by), ...(advice && { advice }) }),
    conditions,
    step: verdict.step,
    facts,
    cutShort: verdict.cutShort ?? false,
  };
  const start = history.calls.latest(rule.block, step);
  const hasHadCall = start >= history.cycleStart(step);
  const isOver =
    step === history.lastStep || (hasHadCall && !new BlockCall(run, start, step).isRunning);
  const sentence = sentenceFor(rule, answer, verdict, { isEarlier: fired > count, isOver });
  // An engine's reason belongs to the call that the answer is about.
  const call = history.calls.latest(rule.block, verdict.step);
  const until = verdict.reason === "fired" ? history.firings.latest(rule.index, step) : step;
  const said = run.recorder.reports.latest("explained", rule.index, Math.max(call, since), until);
  return {
    ...answer,
    sentence: said ? `${sentence} ${inOwnWords(ruleset.blocks[rule.block], said)}` : sentence,
  };
}

export function verdictOn(
  run: RecordedRun,
  rule: Rule,
  since: number,
  step: number,
  known?: BlockCall,
  focus?: Focus,
): Verdict {
  const { history, ruleset } = run;
  const place = focus ? factLocals(rule).indexOf(focus.local) : -1;
  const isAbout = (at: number): boolean => !focus || history.factsOf(at)[place] === focus.fact;
  const firing = history.firings.latest(rule.index, step, isAbout);
  if (firing >= since) return firedVerdict(run, rule, firing);
  const start = history.calls.latest(rule.block, step);
  const off = history.offReason(rule, step);
  if (start < since) {
    const { name } = ruleset.blocks[rule.block];
    const because = `its block ${name} ${step < history.lastStep ? "has not run" : "never ran"}`;
    return { reason: off ?? "not-reached", step, because };
  }
  if (off) return { reason: off, step };
  const call = known ?? new BlockCall(run, start, step, focus);
  return call.explainer.verdict(call, rule);
}

export function firedVerdict(run: RecordedRun, rule: Rule, firing: number): Verdict {
  const conditions = run.explainerOf(rule.block).testsAt?.(run, rule, firing);
  if (conditions) return { reason: "fired", step: firing, conditions };
  const because = run.journal.after(firing) ? "its else" : undefined;
  const facts = run.history.factsOf(firing);
  return { reason: "fired", step: judgedAt(run, firing), facts, because };
}

/** The step whose values decided a firing. */
export function judgedAt(run: RecordedRun, firing: number): number {
  const { block } = run.ruleset.rules[run.journal.subject(firing)];
  return run.explainerOf(block).judgedAt?.(run, firing) ?? firing;
}

export function conditionsFor(run: RecordedRun, rule: Rule, verdict: Verdict): TestView[] {
  const { history, journal } = run;
  const { step } = verdict;
  if (verdict.conditions) return verdict.conditions;
  const isOwnFiring = journal.kind(step) === Kind.FIRE && journal.subject(step) === rule.index;
  const bindings = isOwnFiring
    ? bindingsAt(run, step)
    : callBindings(run, history.calls.latest(rule.block, step), step);
  if (rule.body.kind === "when") {
    const matcher = new Matcher(run, rule.body.selectors, step, bindings, { left: 500_000 });
    verdict.facts ??= nearestMiss(matcher).facts;
    return tupleViews(run, matcher, verdict.facts, bindings);
  }
  const condition = conditionOf(rule);
  return condition ? testViews(run, condition, step, bindings) : [];
}
