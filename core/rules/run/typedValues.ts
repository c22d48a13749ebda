import { ReckonError } from "../../base";
import type { Ruleset } from "../language/checked";
import type { Type } from "../language/types";
import { Unanswered } from "../runtime/errors";
import type { Question } from "../runtime/host";
import { inDomain } from "../runtime/operations/checks";
import { type Json, parseJson, readAs, toJson } from "../runtime/outside";
import type { SlotInfo, Value } from "../runtime/values";
import type { RowObject } from "./rows";

/** Inputs as a user types them: `null` is unknown, and an Object is JSON if it can be. */
export function typedInputs(
  typed: readonly (readonly [name: string, text: string])[],
  { variables }: Ruleset,
): RowObject {
  const read = (name: string, text: string): unknown => {
    if (text === "null") return null;
    const isUntyped = variables.find((variable) => variable.name === name)?.type.kind === "object";
    return isUntyped ? (parseJson(text) ?? text) : text;
  };
  return Object.fromEntries(typed.map(([name, text]) => [name, read(name, text)]));
}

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

const BY_TYPE: Partial<Record<Type["kind"], Json>> = {
  boolean: true,
  integer: 1,
  double: 1,
  decimal: 1,
  string: "text",
  date: "2025-01-31",
  list: [],
  series: [],
};

/** A value that a variable or field accepts, for sample code: what the user typed, if that fits. */
export function exampleFor(slot: SlotInfo, typed = ""): Json {
  const { domain, type } = slot;
  try {
    if (typed.trim() !== "") return toJson(inDomain(readAs(typed, slot), slot));
  } catch {
    // A value that does not fit is as good as none.
  }
  if (!domain) return BY_TYPE[type.kind] ?? null;
  return domain.kind === "continuous" ? domain.low : domain.values[0];
}
