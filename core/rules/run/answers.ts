import { ReckonError } from "../../base/errors";
import { Unanswered } from "../runtime/errors";
import type { Question } from "../runtime/host";
import { inDomain } from "../runtime/operations/checks";
import { readAs } from "../runtime/outside";
import type { Value } from "../runtime/values";

/** An answer as the type of its variable. Throws if it does not fit. */
export function readAnswer(answer: unknown, question: Question): Value {
  return inDomain(readAs(answer, question), question);
}

/** Answers from a record, and ends the run at the first question that has no fit answer there. */
export function askFrom(answers: ReadonlyMap<string, unknown>): (question: Question) => Value {
  return (question) => {
    if (!answers.has(question.name)) throw new Unanswered(question);
    try {
      return readAnswer(answers.get(question.name), question);
    } catch (error) {
      throw error instanceof ReckonError ? new Unanswered(question, error.message) : error;
    }
  };
}
