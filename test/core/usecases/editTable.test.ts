import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { prepareTable } from "../../../core/analytics/prepareTable";
import { cellsOf, findColumn, infoOf } from "../../../core/data/columns";
import type { Choice, Edit } from "../../../core/data/explore/editSchema";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { editTable, replayChoices } from "../../../core/usecases/editTable";

const tableOf = (columns: Record<string, unknown[]>) => {
  const entries = Object.entries(columns);
  return tableFromRows(
    entries[0][1].map((_, row) =>
      Object.fromEntries(entries.map(([name, cells]) => [name, cells[row]])),
    ),
  );
};
const edited = (table: Table, ...edits: Edit[]) => edits.reduce(editTable, table);
const cells = (table: Table, name: string) => cellsOf(findColumn(table, name));
const set = (row: number, column: string, text: string): Edit => ({
  kind: "cells",
  rows: [row],
  columns: [column],
  texts: [[text]],
});
const square = (name: string, from: string): Choice => ({
  kind: "derive",
  name,
  formula: { op: "square", args: [{ column: from }] },
});

describe("editing cells and rows", () => {
  it("agrees with editing a list of rows, and leaves every earlier table as it was", () => {
    const step = fc.record({
      action: fc.constantFrom("number", "text", "delete", "add"),
      place: fc.nat(),
      number: fc.option(fc.constantFrom(1, -2.5, 30)),
      text: fc.option(fc.constantFrom("a", "__proto__", "NA")),
    });
    fc.assert(
      fc.property(fc.array(step), (steps) => {
        let rows: { n: number | null; t: string | null }[] = [{ n: 3, t: "z" }];
        let table = editTable(tableFromRows(rows), square("square", "n"));
        const history = [{ table, rows }];
        for (const { action, place, number, text } of steps) {
          const row = place % rows.length;
          if (action === "add" || rows.length === 0) {
            [table, rows] = [editTable(table, { kind: "addRow" }), [...rows, { n: null, t: null }]];
          } else if (action === "delete") {
            [table, rows] = [
              editTable(table, { kind: "deleteRows", rows: [row] }),
              rows.toSpliced(row, 1),
            ];
          } else {
            const [name, value] = action === "number" ? ["n", number] : ["t", text];
            table = editTable(table, set(row, name, String(value ?? "")));
            rows = rows.with(row, { ...rows[row], [name]: value });
          }
          history.push({ table, rows });
        }
        for (const { table, rows } of history) {
          expect(tableToRows(table)).toEqual(
            rows.map((row) => ({ ...row, square: row.n && row.n ** 2 })),
          );
        }
      }),
      { seed: 3 },
    );
  });

  it("shares the columns that it does not touch", () => {
    const before = editTable(tableOf({ a: [1], b: [2] }), square("c", "b"));
    const after = editTable(before, set(0, "a", "5"));
    const valuesOf = (table: Table) =>
      table.columns.map((column) => "values" in column && column.values);
    expect(valuesOf(after).map((values, at) => values === valuesOf(before)[at])).toEqual([
      false,
      true,
      true,
    ]);
  });

  it("follows the values with the type, and forgets a category that is gone", () => {
    const table = edited(
      tableOf({ n: [1, 2], t: ["x", "typo"] }),
      set(0, "n", "1,5"),
      set(1, "t", "x"),
    );
    expect(table.columns).toMatchObject([
      { type: "number", kind: "continuous" },
      { dictionary: ["x"] },
    ]);
    expect(cells(table, "n")).toEqual([1.5, 2]);
  });

  it("makes a column numeric once its last stray word is corrected", () => {
    const table = tableOf({ n: ["1.5", "l2", "oops"] });
    table.columns[0].strayWords = ["l2", "oops"];
    expect(edited(table, set(1, "n", "12")).columns[0].strayWords).toEqual(["oops"]);
    const corrected = edited(table, set(1, "n", "12"), set(2, "n", ""));
    expect(cells(corrected, "n")).toEqual([1.5, 12, null]);
    expect(corrected.columns[0].strayWords).toBeUndefined();
  });

  it("adds rows for a block that passes the end", () => {
    const edit: Edit = { kind: "cells", rows: [0, 1], columns: ["a"], texts: [["7"], ["8"]] };
    expect(tableToRows(editTable(tableOf({ a: [1], b: ["x"] }), edit))).toEqual([
      { a: 7, b: "x" },
      { a: 8, b: null },
    ]);
  });

  it.each<[Edit, string]>([
    [set(0, "a", "many"), '"many" is not a number'],
    [set(5, "a", "1"), "There is no such row"],
    [set(0, "c", "1"), '"c" is computed from other columns'],
    [{ kind: "deleteColumn", column: "a" }, '"c" is computed from "a"'],
    [{ kind: "type", column: "a", type: "date" }, "is not a date"],
    [{ kind: "rename", column: "a", name: "c" }, 'There is a column "c" already'],
  ])("refuses %j", (edit, message) => {
    expect(() => edited(tableOf({ a: [1] }), square("c", "a"), edit)).toThrow(message);
  });
});

describe("choices about columns", () => {
  const choices: Choice[] = [
    { kind: "type", column: "level", type: "number", strayAsMissing: true },
    { kind: "missing", column: "level", value: "-999" },
    { kind: "mergeCase", column: "site" },
    { kind: "merge", column: "site", from: "North", to: "N" },
    { kind: "role", columns: ["site"], role: "output" },
    square("square", "level"),
    { kind: "derive", name: "change", formula: { op: "delta", args: [{ column: "square" }] } },
  ];
  const raw = tableOf({
    level: ["1,5", "3", "off", "-999"],
    site: ["North", "north", "North", "South"],
  });
  const { table } = replayChoices(raw, choices);

  it("clean, merge and derive", () => {
    expect(table.columns.map(cellsOf)).toEqual([
      [1.5, 3, null, null],
      ["N", "N", "N", "South"],
      [2.25, 9, null, null],
      [null, 6.75, null, null],
    ]);
  });

  it("are recorded in the columns, so that a model prepares raw values the same way", () => {
    expect(tableToRows(prepareTable(raw, table.columns.map(infoOf)))).toEqual(tableToRows(table));
  });

  it("keep derived columns following a renamed source", () => {
    const after = edited(
      table,
      { kind: "rename", column: "level", name: "depth" },
      set(0, "depth", "1"),
    );
    expect(cells(after, "change")).toEqual([null, 8, null, null]);
  });

  it("are made again on a changed file, and those that cannot be are named", () => {
    const again = replayChoices(
      tableOf({ level: ["2", "broken", "4", "5"], place: ["a", "b", "c", "d"] }),
      choices,
    );
    expect(cells(again.table, "change")).toEqual([null, null, null, 9]);
    expect(again.lost).toHaveLength(3);
    expect(again.lost[2]).toBe('Set the role of site: There is no column "site".');
  });

  it("save a window test as the rows that end a passing window", () => {
    const test = { test: "value", window: 2, threshold: 4 } as const;
    const after = editTable(tableOf({ v: [1, 5, 6, 7, 2, 8, 9, 9, 1] }), {
      kind: "derive",
      name: "high",
      formula: { op: "window", args: [{ column: "v" }, { op: "rowNumber", args: [] }], test },
    });
    expect(cells(after, "high")).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
  });
});
