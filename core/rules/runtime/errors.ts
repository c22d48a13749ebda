import { ReckonError } from "../../base/errors";
import type { Question } from "./host";

/** The run has passed a limit. Nothing in a ruleset may catch this, or take it for unknown. */
export class LimitError extends ReckonError {}

/** An error that already names its rule and line. */
export class RuleError extends ReckonError {}

export function fail(reason: string, line?: number, hint?: string): never {
  throw new ReckonError(reason, { line, hint });
}

/** Ends a run at a question, so that it can be run again with the answer. Rules cannot catch it. */
export class Unanswered extends LimitError {
  constructor(
    readonly question: Question,
    /** What was wrong with the answer that it had. */
    readonly refusal?: string,
  ) {
    super(`The run needs an answer: ${question.prompt}`);
  }
}
