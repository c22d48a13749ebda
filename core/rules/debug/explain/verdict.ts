import type { Rule } from "../../language/checked";
import type { Struct } from "../../runtime/values";
import type { Reason, TestView } from "../views/explanations";

/** What became of a rule, before it is put into words. */
export interface Verdict {
  reason: Reason;
  /** The step at which that was decided. */
  step: number;
  by?: Rule;
  /** How the other rule got in the way. */
  how?: "first" | "ended" | "failed" | "waiting" | "cut";
  /** The tuple of a pattern rule. */
  facts?: (Struct | null)[];
  /** Where these are not simply the rule's tests at the step. */
  conditions?: TestView[];
  /** The rest of a sentence that starts "X did not fire:". */
  because?: string;
  cutShort?: boolean;
}
