import { nameOf, type Rule, ruleName } from "../../language/checked";
import * as Kind from "../journal/kinds";
import { Matcher, nearestMiss } from "../matching/matcher";
import { bindingsAt, callBindings, factLocals } from "../recording/bindings";
import { BlockCall } from "../recording/blockCall";
import { factRef } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import type { TestView, Why, WhyNot } from "../views";
import type { Verdict } from "./explainer";
import { inOwnWords, isNearMiss, sentenceFor } from "./sentence";
import { conditionOf, testViews, tupleViews } from "./tests";

/** What became of a rule by a step: in that step's cycle, or with `wholeRun` in any. */
export function whyNot(run: RecordedRun, rule: Rule, step: number, wholeRun = false): WhyNot {
  const { history, ruleset } = run;
  const since =
    wholeRun || ruleset.blocks[rule.block].name === "init" ? 0 : history.cycleStart(step);
  const verdict = verdictOn(run, rule, since, step);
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
  const { advice } = run.explainerOf(rule.block);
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
): Verdict {
  const { history, ruleset } = run;
  const firing = history.firings.latest(rule.index, step);
  if (firing >= since) return firedVerdict(run, rule, firing);
  const start = history.calls.latest(rule.block, step);
  const off = history.offReason(rule, step);
  if (start < since) {
    const { name } = ruleset.blocks[rule.block];
    const because = `its block ${name} ${step < history.lastStep ? "has not run" : "never ran"}`;
    return { reason: off ?? "not-reached", step, because };
  }
  if (off) return { reason: off, step };
  const call = known ?? new BlockCall(run, start, step);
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

const MOST_RULES = 12;
/** Each of these may search all the facts. */
const MOST_PATTERN_RULES = 3;

/** What became of the rules that could have set a variable, for when none did. */
export function candidatesFor(
  run: RecordedRun,
  variable: number,
  step: number,
): Pick<Why, "candidates" | "moreCandidates"> {
  const writers = run.ruleset.rules.filter(({ writes }) => writes.includes(variable));
  if (writers.length === 0) return {};
  let searches = 0;
  const candidates = writers
    .filter(({ body }) => body.kind !== "when" || searches++ < MOST_PATTERN_RULES)
    .slice(0, MOST_RULES)
    .map((writer) => {
      const answer = whyNot(run, writer, step);
      const lead = isNearMiss(answer) ? `${nameOf(writer, true)} has no match. ` : "";
      return { rule: answer.rule, reason: answer.reason, sentence: lead + answer.sentence };
    });
  return { candidates, moreCandidates: writers.length - candidates.length };
}
