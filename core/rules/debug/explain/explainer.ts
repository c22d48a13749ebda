import type { Budget } from "../../analysis/regions/boxes";
import type { Block, Expression, Rule } from "../../language/checked";
import type { Struct } from "../../runtime/values";
import type { BlockCall } from "../recording/blockCall";
import type { Outcome, RecordedRun } from "../recording/recordedRun";
import type { Reason, TestView, Why } from "../views/explanations";
import type { Drawing } from "../views/pictures";
import type { Read } from "./reads";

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
  /** How the other rule got in the way. */
  how?: "first" | "ended" | "failed" | "waiting" | "cut" | "limit";
  /** The tuple of a pattern rule. */
  facts?: (Struct | null)[];
  /** Where these are not simply the rule's tests at the step. */
  conditions?: TestView[];
  /** The rest of a sentence that starts "X did not fire:". */
  because?: string;
  cutShort?: boolean;
}

/** Who made a change, and from what. */
export interface Cause extends Pick<Why, "origin" | "prediction" | "degrees"> {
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
