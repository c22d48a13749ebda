import * as z from "zod";
import { ReckonError } from "../../../base/errors";
import { type Notice, notice, type Place } from "../../../base/notices";
import { nearestName, suggestName } from "../../../base/suggest";
import { cellAt } from "../../../data/columns";
import { placeOfRow } from "../../../data/rows";
import type { Table } from "../../../data/table";
import type { Ruleset } from "../../language/checked";
import type { TestCase } from "../views/testing";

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

const caseSchema = z.strictObject({
  name: z.union([z.string(), z.number().transform(String)]).optional(),
  set: byName.default({}),
  facts: byName.refine(isRowLists, "expected a list of objects for each class").default({}),
  expect: byName.refine((expect) => Object.keys(expect).length > 0, "it expects nothing"),
  now: z.string().optional(),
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
