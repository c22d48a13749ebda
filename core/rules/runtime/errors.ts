import { ReckonError, refuseChoice } from "../../base";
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

/** The item of that name, or an error that suggests the nearest. */
export function named<Item extends { name: string }>(
  items: readonly Item[],
  name: string,
  what: string,
): Item {
  const names = (): string[] => items.map((each) => each.name);
  return items.find((each) => each.name === name) ?? refuseChoice(name, names(), what);
}

export function labelled<Item extends { label?: string }>(
  rules: readonly Item[],
  label: string,
): Item {
  const labels = (): string[] => rules.flatMap((each) => each.label ?? []);
  return rules.find((each) => each.label === label) ?? refuseChoice(label, labels(), "rule");
}
