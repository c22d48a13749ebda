import type { Rule } from "../../language/checked";
import { Call } from "../recording/blockCall";
import { factRef } from "../describe/values";
import * as Kind from "../journal/kinds";
import { Matcher } from "../matching/matcher";
import { nearestMiss } from "../matching/nearestMiss";
import { bindingsAt, callBindings, callOf, factLocals } from "../recording/bindings";
import { ruleName } from "../recording/places";
import type { Scene } from "../recording/recordedRun";
import type { TestView, WhyNot } from "../views/explanations";
import { clauseVerdict, clauseViews } from "../../engines/predicate/explain/explainer";
import { conditionVerdict } from "./verdicts";
import { patternVerdict } from "../../engines/patterns/explain/explainer";
import { sentenceFor } from "./sentence";
import { conditionOf, testViews, tupleViews } from "./tests";
import type { Verdict } from "./verdict";

/** What became of a rule by a step: in that step's cycle, or with `wholeRun` in any. */
export function whyNot(scene: Scene, rule: Rule, step: number, wholeRun = false): WhyNot {
  const { history, ruleset } = scene;
  const since =
    wholeRun || ruleset.blocks[rule.block].name === "init" ? 0 : history.cycleStart(step);
  const verdict = verdictOn(scene, rule, since, step);
  const count = history.firedCount(rule.index, since, step);
  // A pattern rule's matches may have had their firings in an earlier cycle.
  const fired =
    verdict.reason === "fired" && count === 0 ? history.firedCount(rule.index, 0, step) : count;
  const conditions = conditionsFor(scene, rule, verdict);
  scene.goTo(verdict.step);
  const names = factLocals(rule).map((local) => ruleset.locals[local].name);
  const facts = (verdict.facts ?? []).flatMap((fact, at) =>
    fact ? [{ name: names[at], ...factRef(scene, fact) }] : [],
  );
  const answer = {
    rule: ruleName(rule),
    fired,
    reason: verdict.reason,
    ...(verdict.by && { by: ruleName(verdict.by) }),
    conditions,
    step: verdict.step,
    facts,
    cutShort: verdict.cutShort ?? false,
  };
  const tense = { isEarlier: fired > count, isOver: !isPending(scene, rule, step) };
  return { ...answer, sentence: sentenceFor(rule, answer, verdict, tense) };
}

export function verdictOn(
  scene: Scene,
  rule: Rule,
  since: number,
  step: number,
  known?: Call,
): Verdict {
  const { history, ruleset } = scene;
  const { body } = rule;
  const firing = history.firings.latest(rule.index, step);
  if (firing >= since) return firedVerdict(scene, rule, firing);
  const start = history.calls.latest(rule.block, step);
  const off = history.offReason(rule, step);
  if (start < since) {
    const { name } = ruleset.blocks[rule.block];
    const because = `its block ${name} ${step < history.lastStep ? "has not run" : "never ran"}`;
    return { reason: off ?? "not-reached", step, because };
  }
  if (off) return { reason: off, step };
  const call = known ?? new Call(scene, start, step);
  if (body.kind === "when") return patternVerdict(call, rule, body.selectors);
  if (body.kind === "clause") return clauseVerdict(call, rule, body.head, body.body);
  return conditionVerdict(call, rule);
}

export function firedVerdict(scene: Scene, { body }: Rule, firing: number): Verdict {
  if (body.kind === "clause")
    return {
      reason: "fired",
      step: firing,
      conditions: clauseViews(scene, body.head, body.body, firing),
    };
  const because = scene.journal.after(firing) ? "its else" : undefined;
  return {
    reason: "fired",
    step: judgedAt(scene, firing),
    facts: scene.history.factsOf(firing),
    because,
  };
}

/** The step whose values decided a firing. Policy judges all its rules before it fires any. */
export function judgedAt(scene: Scene, firing: number): number {
  const { journal, ruleset } = scene;
  const { block, body } = ruleset.rules[journal.subject(firing)];
  if (ruleset.blocks[block].engine !== "Policy" || body.kind === "assertion") return firing;
  return new Call(scene, callOf(scene, firing), firing).afterAssertions;
}

export function conditionsFor(scene: Scene, rule: Rule, verdict: Verdict): TestView[] {
  const { history, journal } = scene;
  const { step } = verdict;
  if (verdict.conditions) return verdict.conditions;
  const isOwnFiring = journal.kind(step) === Kind.FIRE && journal.subject(step) === rule.index;
  const bindings = isOwnFiring
    ? bindingsAt(scene, step)
    : callBindings(scene, history.calls.latest(rule.block, step), step);
  if (rule.body.kind === "when") {
    const matcher = new Matcher(scene, rule.body.selectors, step, bindings, { left: 500_000 });
    verdict.facts ??= nearestMiss(matcher).facts;
    return tupleViews(scene, matcher, verdict.facts, bindings);
  }
  const condition = conditionOf(rule);
  return condition ? testViews(scene, condition, step, bindings) : [];
}

/** Whether the rule may yet fire in this cycle. */
function isPending(scene: Scene, rule: Rule, step: number): boolean {
  const { history } = scene;
  const start = history.calls.latest(rule.block, step);
  if (step === history.lastStep) return false;
  return start < history.cycleStart(step) || new Call(scene, start, step).isRunning;
}
