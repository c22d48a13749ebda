import type { Budget } from "../../analysis/cases/boxes";
import type { Block, Expression, Rule } from "../../language/checked";
import type { Struct, Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { BlockCall } from "../recording/blockCall";
import type { Outcome, RecordedRun } from "../recording/recordedRun";
import type { Drawing, Reason, TestView, Why } from "../views";
import type { Read } from "./reads";
import { conditionOf, truthOf } from "./tests";
import { verdictOn } from "./whyNot";

/** What an engine tells the debugger about its own choices, going by what it reported in a run. */
export interface Explainer {
  /** Every `runtime.test` is to be recorded, since the engine reports nothing else. */
  needsTests?: boolean;
  /** How to make a rule go first. */
  advice?: string;
  /** Why a rule that is switched on has not fired in a call. */
  verdict(call: BlockCall, rule: Rule): Verdict;
  /** What is ready in a running call, in order. At a firing, that one is first. */
  agenda(call: BlockCall, visit: Visit, budget: Budget): boolean;
  /** Why one entry of the agenda stands before the next, in a sentence. */
  precedence(call: BlockCall, first: Ready, second: Ready): string;
  picture(subject: BlockAtStep): Drawing;
  /** The step whose values decided a firing, if not the firing itself. */
  judgedAt?(run: RecordedRun, firing: number): number;
  /** The steps of a call, besides its firings, at which a `when` rule was set against the facts. */
  matchedAt?(call: BlockCall, rule: Rule): number[];
  /** A test's result, where the engine judges it in its own way. */
  judge?(run: RecordedRun, block: Block, test: Expression, step: number): Outcome | undefined;
  /** The tests of the rule that is at work at a step, where they are not those of a condition. */
  testsAt?(run: RecordedRun, rule: Rule, step: number): TestView[];
  /** The cause of a change that the engine made itself, outside any firing of a call. */
  causeOf?(run: RecordedRun, call: number, step: number): Cause;
  /** How a solution was found, down to some levels. */
  proofOf?(run: RecordedRun, solution: number, levels: number): Why;
}

export interface Ready {
  rule: Rule;
  facts: Struct[];
}

/** Returns false to stop. What calls it then returns false too, as it does when a budget runs out. */
export type Visit = (ready: Ready) => boolean;

/** What became of a rule, before it is put into words. */
export interface Verdict {
  reason: Reason;
  /** The step at which that was decided. */
  step: number;
  by?: Rule;
  /** How the other rule got in the way. After `undone`, the conditions are as it left them. */
  how?: "first" | "undone" | "ended" | "failed" | "waiting" | "cut" | "limit";
  /** The tuple of a pattern rule. */
  facts?: (Struct | null)[];
  /** Where these are not simply the rule's tests at the step. */
  conditions?: TestView[];
  /** The rest of a sentence that starts "X did not fire:". */
  because?: string;
  cutShort?: boolean;
}

/** Who made a change, and from what. */
export interface Cause extends Pick<
  Why,
  "origin" | "prediction" | "degrees" | "filter" | "moreFacts"
> {
  rule?: Rule;
  reads: Read[];
}

/** What a picture shows: a block at a step, with its latest call in that cycle if it has had one. */
export interface BlockAtStep {
  run: RecordedRun;
  block: Block;
  step: number;
  call: BlockCall | undefined;
}

// What a recording says of any rule, from which the explainers build their answers.

const MOST_RULES = 200;

/** Whether a rule's condition would let it fire at a step, by `then` or by `else`. */
export function wouldFire(call: BlockCall, rule: Rule, step: number): boolean {
  const condition = rule.body.kind === "loop" ? undefined : conditionOf(rule);
  return letsFire(
    rule,
    condition ? truthOf(call.run, condition, step, call.bindingsAt(step)) : true,
  );
}

export function letsFire({ body }: Rule, truth: Value): boolean {
  return truth === true || (truth === false && body.kind === "if" && body.otherwise !== undefined);
}

/** Visits those of some rules that are switched on, and whose conditions hold at a step. */
export function visitHolding(
  call: BlockCall,
  rules: Rule[],
  visit: Visit,
  step = call.end,
): boolean {
  const isReady = (rule: Rule): boolean =>
    !call.run.history.offReason(rule, call.end) && wouldFire(call, rule, step);
  return rules.every((rule) => !isReady(rule) || visit({ rule, facts: [] }));
}

/** For a rule that the engine has reported as skipped in a call. */
export function skipped({ run, start, end }: BlockCall, rule: Rule): Verdict | undefined {
  const step = run.history.judgements.latest(rule.index, end);
  if (step <= start) return undefined;
  return { reason: run.journal.after(step) === null ? "unknown" : "false", step };
}

/** How a rule stood at a step: switched off, false or unknown. Undefined if it was ready. */
export function unready(call: BlockCall, rule: Rule, step: number): Verdict | undefined {
  const off = call.run.history.offReason(rule, step);
  if (off) return { reason: off, step };
  if (wouldFire(call, rule, step)) return undefined;
  const truth = truthOf(call.run, conditionOf(rule)!, step, call.bindingsAt(step));
  return { reason: truth === null ? "unknown" : "false", step };
}

/** For a rule that is ready at a step: what stands in its way. */
export function blocked(call: BlockCall, rule: Rule, step: number): Verdict {
  if (!call.isRunning) {
    const by = call.lastToFire();
    const hasFailed = call.run.journal.kind(call.end) !== Kind.LEAVE;
    if (by) return { reason: "outranked", by, how: hasFailed ? "failed" : "ended", step };
    const because = `${call.block.name} ended before any rule fired`;
    return { reason: "not-reached", step, because };
  }
  let first: Rule | undefined;
  call.explainer.agenda(call, (ready) => !(first = ready.rule), { left: 1_000_000 });
  if (!first || first === rule) return { reason: "ready", step };
  return { reason: "outranked", by: first, how: "waiting", step };
}

/** A block's rules in some order, with what became of each. */
export function listPicture(
  { run, block, step, call }: BlockAtStep,
  order: (call: BlockCall) => Rule[],
  caption: string,
): Drawing {
  const ordered = call ? order(call) : block.rules;
  const rules = ordered.slice(0, MOST_RULES).map((rule) => ({
    rule: run.places.ref(rule),
    priority: typeof rule.priority === "number" ? rule.priority : (call?.priorityOf(rule) ?? null),
    specificity: rule.specificity,
    reason: verdictOn(run, rule, call?.start ?? step + 1, step, call).reason,
  }));
  return { kind: "ranking", caption, rules, cutShort: ordered.length > MOST_RULES };
}
