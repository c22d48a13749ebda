import { ReckonError } from "../../../base";
import { findClass } from "../../run/rows";
import { readClock } from "../../runtime/clock";
import { labelled, named } from "../../runtime/errors";
import { inDomain } from "../../runtime/operations/checks";
import { type Json, readAs, toJson } from "../../runtime/outside";
import type { Runtime } from "../../runtime/runtime";
import type { SlotInfo } from "../../runtime/values";
import { isPlain } from "./caseRun";
import type { TestCase } from "./views";

type Values = Record<string, Json>;

const COUNT: SlotInfo["type"] = { kind: "integer" };

function within<Result>(part: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    throw new ReckonError(`${part}: ${error.reason}`, { hint: error.hint });
  }
}

function mapped<From, To>(
  values: Record<string, From>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, change(value, name)]),
  );
}

/** A case as it was typed, with each value as its variable or field takes it. An error names the part at fault. */
export function typedCase(draft: TestCase, runtime: Runtime): TestCase {
  const { outline } = runtime;
  const { variables } = outline;
  const { set, facts, expect, state, answers, now } = draft;

  /** What is expected of an object is only ever compared as JSON. */
  function typed(value: Json, slot: SlotInfo, isGiven: boolean): Json {
    if (isPlain(slot.type)) return toJson(inDomain(readAs(value, slot), slot));
    if (isGiven) readAs(value, slot, runtime);
    return value;
  }
  const given = (part: string, values: Values): Values =>
    within(part, () =>
      mapped(values, (value, name) => typed(value, named(variables, name, "variable"), true)),
    );
  const factsOf = (part: string, byClass: TestCase["facts"], isGiven: boolean): TestCase["facts"] =>
    mapped(byClass, (rows, type) => {
      const { fields } = within(`${part} facts`, () => findClass(outline, type));
      return rows.map((row, at) =>
        within(`${part} ${type} ${at + 1}`, () => {
          if (isGiven && fields.length > 0 && Object.keys(row).length === 0)
            throw new ReckonError("It is blank.", { hint: "Fill in a field, or delete the fact." });
          return mapped(row, (value, name) => typed(value, named(fields, name, "field"), isGiven));
        }),
      );
    });
  function firings(count: Json, name: string): Json {
    labelled(outline.rules, name);
    const read = typed(count, { name, type: COUNT }, false);
    if (typeof read === "number" && read >= 0) return read;
    throw new ReckonError(`"${name}" needs a count of 0 or more.`);
  }
  function expected(value: Json, name: string): Json {
    if (!variables.some((variable) => variable.name === name)) {
      if (name === "facts") return factsOf("Expected", value as TestCase["facts"], false);
      if (name === "fired")
        return within("Expected firings", () => mapped(value as Values, firings));
      if (name === "printed" || name === "solutions") return value;
    }
    return within("Expected", () => typed(value, named(variables, name, "variable"), false));
  }

  if (Object.keys(expect).length === 0)
    throw new ReckonError("The case expects nothing.", { hint: "Fill in at least one result." });
  if (now !== undefined) within("Clock", () => readClock(now));
  return {
    ...draft,
    set: given("Inputs", set),
    facts: factsOf("Given", facts, true),
    ...(state && { state: given("State", state) }),
    ...(answers && { answers: given("Answers", answers) }),
    expect: mapped(expect, expected),
  };
}
