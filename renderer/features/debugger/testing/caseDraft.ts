// A case as its editor holds it. A value that has been typed stays text until the case is checked.
import { exactJson, parseExactJson } from "../../../../core/base";
import type { Domain, Json, Ruleset, TestCase, Type } from "../../../../core/rules";

export type Values = Record<string, Json>;

/** A variable or a field. */
export interface Slot {
  name: string;
  type: Type;
  domain?: Domain;
}

interface CaseDraft extends Pick<TestCase, "name" | "set" | "facts" | "earlier" | "utcOffset"> {
  now: string;
  seed?: number;
  state: Values;
  answers: Values;
  /** Of variables, and `solutions`. */
  expect: Values;
  fired: Values;
  expectedFacts: TestCase["facts"];
  /** A line each. */
  printed?: string;
}

export const isValues = (value: Json | undefined): value is Values =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function draftOf(testCase: TestCase, { variables }: Ruleset): CaseDraft {
  const { now = "", state = {}, answers = {} } = testCase;
  const expect = new Map(Object.entries(testCase.expect));
  /** A variable of the same name goes before a result of the run. */
  function take<Part extends Json>(
    name: string,
    fits: (value: Json | undefined) => boolean,
  ): Part | undefined {
    const value = expect.get(name);
    if (!fits(value) || variables.some((variable) => variable.name === name)) return undefined;
    expect.delete(name);
    return value as Part;
  }
  const isRows = (rows: Json): boolean => Array.isArray(rows) && rows.every(isValues);
  const outputs = take<Values>("outputs", isValues);
  const fired = take<Values>("fired", isValues) ?? {};
  const expectedFacts =
    take<TestCase["facts"]>("facts", (all) => isValues(all) && Object.values(all).every(isRows)) ??
    {};
  const printed = take<string[]>("printed", Array.isArray)
    ?.map((line) => `${line}\n`)
    .join("");
  const rest = { ...outputs, ...Object.fromEntries(expect) };
  return { ...testCase, now, state, answers, expect: rest, fired, expectedFacts, printed };
}

export function caseOf(draft: CaseDraft): TestCase {
  const { name, set, seed, state, answers, earlier, utcOffset, fired, expectedFacts, printed } =
    draft;
  const hasAny = (values: object): boolean => Object.keys(values).length > 0;
  const now = draft.now.trim();
  return {
    name: name.trim(),
    set,
    facts: draft.facts,
    expect: {
      ...draft.expect,
      ...(hasAny(fired) && { fired }),
      ...(printed !== undefined && {
        printed: printed ? printed.replace(/\n$/, "").split("\n") : [],
      }),
      ...(hasAny(expectedFacts) && { facts: expectedFacts }),
    },
    ...(now && { now }),
    ...(now && utcOffset !== undefined && { utcOffset }),
    ...(seed !== undefined && { seed }),
    ...(hasAny(answers) && { answers }),
    ...(hasAny(state) && { state }),
    ...(earlier && { earlier }),
  };
}

/** The declared slots, and then one for each other name in use, so that it can be cleared. */
export function slotsFor(declared: Slot[], used: Iterable<string>, known = declared): Slot[] {
  const others = [...new Set(used)].filter((name) => !declared.some((slot) => slot.name === name));
  const slotOf = (name: string): Slot =>
    known.find((slot) => slot.name === name) ?? { name, type: { kind: "object" } };
  return [...declared, ...others.map(slotOf)];
}

export const valueIn = (values: Values, name: string): Json | undefined =>
  Object.hasOwn(values, name) ? values[name] : undefined;

/** Without the name, if the value is undefined. */
export function withValue<Value>(
  values: Record<string, Value>,
  name: string,
  value: Value | undefined,
): Record<string, Value> {
  const changed = new Map(Object.entries(values));
  if (value === undefined) changed.delete(name);
  else changed.set(name, value);
  return Object.fromEntries(changed);
}

const TAKES_JSON: Type["kind"][] = ["object", "class", "list", "series"];

/** Blank is no value, `null` is unknown, and quotes make a text of anything. */
export function valueOfText(text: string, type: Type): Json | undefined {
  if (text.trim() === "") return undefined;
  if (text.trim() === "null") return null;
  if (!text.startsWith('"') && !TAKES_JSON.includes(type.kind)) return text;
  try {
    return parseExactJson(text) as Json;
  } catch {
    return text;
  }
}

export function textOfValue(value: Json | undefined, type: Type): string {
  if (value === undefined) return "";
  const isBare =
    typeof value === "string" && valueOfText(value, type) === value && !/[\n\r]/.test(value);
  return isBare ? value : exactJson(value);
}
