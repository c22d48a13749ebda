import * as z from "zod";
import type { Notice, Place } from "../../../base";
import {
  countOf,
  exactJson,
  isDecimal,
  longDigits,
  nearestName,
  notice,
  ReckonError,
  refuseChoice,
  suggestName,
} from "../../../base";
import { cellAt, placeOfRow, type Table } from "../../../data";
import { holdsDecimals } from "../../language/check/typing";
import type { Ruleset, Variable } from "../../language/checked";
import { findClass } from "../../run/rows";
import type { RunResult } from "../../run/ruleRun";
import { named } from "../../runtime/errors";
import { type Json, parseJson, readAs, toJson, toValue } from "../../runtime/outside";
import type { Runtime } from "../../runtime/runtime";
import { type ClassInfo, sameValue } from "../../runtime/values";
import type { TestCase, TestFailure } from "./views";

/** Cases, with where each is written. */
export interface Cases {
  count: number;
  at(row: number): TestCase;
  placeOf(row: number): Place;
  notices: Notice[];
}

const isObject = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !Array.isArray(value);

// Unlike z.record, this keeps a key called __proto__.
const byName = z.custom<Record<string, never>>(isObject, "expected an object");
const isRowLists = (lists: object): boolean =>
  Object.values(lists).every((rows) => Array.isArray(rows) && rows.every(isObject));

const rowFields = {
  set: byName.default({}),
  now: z.string().optional(),
  utcOffset: z.number().optional(),
};

const caseSchema = z.strictObject({
  name: z.union([z.string(), z.number().transform(String)]).optional(),
  ...rowFields,
  facts: byName.refine(isRowLists, "expected a list of objects for each class").default({}),
  expect: byName.refine((expect) => Object.keys(expect).length > 0, "it expects nothing"),
  seed: z.int().optional(),
  answers: byName.optional(),
  state: byName.optional(),
  earlier: z.array(z.strictObject(rowFields)).optional(),
});

/** Whether JSON is a list of cases, rather than the rows of a table. */
export function isCaseList(json: unknown): json is unknown[] {
  const isCase = (item: Record<string, unknown>): boolean =>
    isObject(item) && [item.expect, item.set, item.facts].some(isObject);
  return Array.isArray(json) && json.some(isCase);
}

export function casesFromJson(list: readonly unknown[], file?: string): Cases {
  const cases = list.map((item, row): TestCase => {
    const { data, error } = caseSchema.safeParse(item);
    if (data) return { ...data, name: data.name ?? `case ${row}` };
    const [{ path, message }] = error.issues;
    const hint =
      'A case looks like {"name": "…", "set": {…}, "facts": {"Class": [{…}]}, "expect": {…}}.';
    throw new ReckonError(
      `${path.length > 0 ? `"${path.join(".")}" of this case` : "This case"} is wrong: ${message}.`,
      { file, row, hint },
    );
  });
  return {
    count: cases.length,
    at: (row) => cases[row],
    placeOf: (row) => ({ file, row }),
    notices: [],
  };
}

/** One case a row. `given` names the inputs that are set in another way. */
export function casesFromTable(table: Table, ruleset: Ruleset, given: readonly string[]): Cases {
  const [inputs, outputs] = [ruleset.inputs, ruleset.outputs].map((indices) =>
    indices.map((index) => ruleset.variables[index].name),
  );
  const set = table.columns.filter(({ name }) => inputs.includes(name));
  const expected = table.columns.filter(
    ({ name }) => outputs.includes(name) && !inputs.includes(name),
  );
  const spare = table.columns.filter(
    (column) => !set.includes(column) && !expected.includes(column),
  );
  const spareNames = spare.map(({ name }) => name);
  if (expected.length === 0) {
    const hint =
      outputs.length === 0
        ? "Declare outputs in the ruleset, or write the cases as JSON."
        : suggestName(spareNames[0] ?? "", outputs);
    throw new ReckonError("No column is named like an output, so the cases expect nothing.", {
      file: table.source?.file,
      hint,
    });
  }
  const absent = [...inputs, ...outputs].filter(
    (name) => !given.includes(name) && !table.columns.some((column) => column.name === name),
  );
  const notices = absent.flatMap((name) => {
    const nearest = nearestName(name, spareNames);
    const guess = nearest === undefined ? "" : ` Is "${nearest}" meant for it?`;
    if (inputs.includes(name))
      return notice("no-column", `The input "${name}" has no column, so no case sets it.${guess}`);
    return guess
      ? notice("no-column", `The output "${name}" has no column, so no case checks it.${guess}`)
      : [];
  });
  const title = spare.find(({ name }) => /^(name|case)$/i.test(name));
  const cellsAt = (columns: Table["columns"], row: number): TestCase["set"] =>
    Object.fromEntries(columns.map((column) => [column.name, cellAt(column, row)]));
  return {
    count: table.rowCount,
    at: (row) => ({
      name: String((title && cellAt(title, row)) ?? `row ${row}`),
      set: cellsAt(set, row),
      facts: {},
      expect: cellsAt(expected, row),
    }),
    placeOf: (row) => placeOfRow(table, row),
    notices,
  };
}

type Differences = TestFailure["differences"];

const RESULTS = ["outputs", "fired", "printed", "solutions", "facts"];
const RELATIVE_TOLERANCE = 1e-9;
/** The Fuzzy engine promises no more than this share of an output's range. */
const FUZZY_TOLERANCE = 1e-3;

/** What a run gave that a case did not expect. Throws if the case names something that does not exist. */
export function differencesFrom(
  expect: TestCase["expect"],
  ruleset: Ruleset,
  runtime: Runtime,
  result: RunResult,
): Differences {
  const differ = (
    name: string,
    expected: Json,
    actual: Json,
    fits = agrees(expected, actual),
  ): Differences => (fits ? [] : [{ name, expected, actual }]);
  return Object.entries(expect).flatMap(([name, expected]): Differences => {
    const index = runtime.self.indices.get(name);
    if (index !== undefined) {
      const variable = ruleset.variables[index];
      const actual = Object.hasOwn(result.outputs, name)
        ? result.outputs[name]
        : toJson(runtime.variables[index]);
      const wanted = asTypeOf(variable, expected, actual, runtime);
      const slack = variable.fuzzy
        ? FUZZY_TOLERANCE * (variable.fuzzy.high - variable.fuzzy.low)
        : 0;
      return differ(
        name,
        wanted,
        actual,
        holdsDecimals(variable.type)
          ? agrees(wanted, actual, EXACTLY)
          : agrees(wanted, actual, slack),
      );
    }
    if (!RESULTS.includes(name)) {
      const hint = suggestName(name, [
        ...ruleset.variables.map((variable) => variable.name),
        ...RESULTS,
      ]);
      throw new ReckonError(`The case expects "${name}", which is not a variable.`, { hint });
    }
    if (name === "printed" || name === "solutions") return differ(name, expected, result[name]);
    if (typeof expected !== "object" || expected === null || Array.isArray(expected)) {
      throw new ReckonError(`"${name}" must be an object.`);
    }
    if (name === "outputs")
      return differencesFrom(expected as Record<string, Json>, ruleset, runtime, result);
    return Object.entries(expected as Record<string, Json>).flatMap(([key, wanted]) => {
      if (name === "fired") return differ(`fired ${key}`, wanted, firedCount(result, key));
      const type = findClass(runtime.outline, key);
      const actual = runtime.memory.instances(type.index).map((fact) => toJson(fact));
      const first = firstDifference(type, wanted, actual);
      return first ? [{ name: `facts ${key}`, expected: wanted, actual, first }] : [];
    });
  });
}

/** An expected fact need list only the fields that matter. */
function firstDifference(type: ClassInfo, wanted: Json, facts: Json[]): string | undefined {
  if (!Array.isArray(wanted) || !wanted.every(isObject))
    throw new ReckonError(`The facts that are expected of ${type.name} must be a list of objects.`);
  if (wanted.length !== facts.length)
    return `The run ends with ${countOf(facts.length, `${type.name} fact`)}, not ${wanted.length}`;
  const shown = (value: Json): string => (value === null ? "unknown" : exactJson(value));
  for (const [at, fact] of (facts as Record<string, Json>[]).entries()) {
    for (const [name, value] of Object.entries(wanted[at] as Record<string, Json>)) {
      const slack = holdsDecimals(named(type.fields, name, "field").type) ? EXACTLY : 0;
      if (!agrees(value, fact[name], slack))
        return `In ${type.name} fact ${at + 1}, ${name} is ${shown(fact[name])}, not ${shown(value)}`;
    }
  }
  return undefined;
}

function firedCount({ fired }: RunResult, label: string): number {
  if (Object.hasOwn(fired, label)) return fired[label];
  return refuseChoice(label, Object.keys(fired), "rule");
}

/** A cell is text or a number, whatever it stands for. One that cannot be read is simply wrong. */
function asTypeOf(variable: Variable, expected: Json, actual: Json, runtime: Runtime): Json {
  if (variable.type.kind === "object") {
    if (typeof actual === "string")
      return typeof expected === "number" ? String(expected) : expected;
    return typeof expected === "string" ? toJson(parseJson(expected) ?? expected) : expected;
  }
  if (expected === null && actual === "") return actual; // a blank cell cannot tell the two apart
  try {
    return toJson(readAs(expected, variable, runtime));
  } catch {
    return expected;
  }
}

/** As a slack: not even rounding is allowed. */
export const EXACTLY = -1;

/** Equality of JSON values, with numbers allowed to differ by rounding. */
export function agrees(a: Json, b: Json, slack = 0): boolean {
  const [first, second] = [a, b].map((value) => (longDigits(value) ? toValue(value) : value));
  if (isDecimal(first) && isDecimal(second)) {
    if (slack === EXACTLY) return sameValue(first, second);
    const [x, y] = [first, second].map(Number);
    const share = Number.isInteger(x) && Number.isInteger(y) ? 0 : RELATIVE_TOLERANCE;
    return Math.abs(x - y) <= Math.max(slack, share * Math.max(Math.abs(x), Math.abs(y)));
  }
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const [ours, theirs] = [Object.entries(a), new Map(Object.entries(b))];
  const isAlike = Array.isArray(a) === Array.isArray(b) && ours.length === theirs.size;
  return (
    isAlike &&
    ours.every(([key, value]) => theirs.has(key) && agrees(value, theirs.get(key)!, slack))
  );
}
