import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { countTo } from "../../../../core/base/numbers";
import { cellsOf, numberColumn, textColumn } from "../../../../core/data/columns";
import { copyCells, parseCells } from "../../../../core/data/explore/clipboardText";
import { pageOf, shownColumns } from "../../../../core/data/explore/page";
import { queryRows, sortRows } from "../../../../core/data/explore/query";
import type { Filter, Query } from "../../../../core/data/explore/querySchema";
import { tableFromRows } from "../../../../core/data/rows";

const SEEDED = { seed: 7, numRuns: 100 };

const table = tableFromRows([
  { name: "Bolt 10", size: 2.5, at: "2024-03-01T08:00:00" },
  { name: "bolt 9", size: null, at: "2024-03-01T23:30:00" },
  { name: null, size: -12, at: "2024-03-02T00:00:00" },
  { name: "Nut", size: 125, at: null },
]);
const rowsOf = (query: Query, among?: number[]) => [
  ...queryRows(table, query, among && Int32Array.from(among)),
];
const filtered = (column: string, test: Filter["test"], value = "") =>
  rowsOf({ filters: [{ column, test, value }] });

describe("sorting", () => {
  it("agrees with a stable comparison sort that puts missing values last", () => {
    const value = fc.oneof(fc.double(), fc.integer({ min: -2, max: 2 }), fc.constantFrom(NaN, -0));
    fc.assert(
      fc.property(fc.array(value, { size: "medium" }), fc.boolean(), (values, descending) => {
        const rows = [...values.keys()].reverse();
        const sign = descending ? -1 : 1;
        const known = rows
          .filter((row) => !Number.isNaN(values[row]))
          .sort((a, b) => (values[a] < values[b] ? -sign : values[a] > values[b] ? sign : 0));
        const column = numberColumn("x", Float64Array.from(values));
        expect([...sortRows(column, Int32Array.from(rows), descending)]).toEqual([
          ...known,
          ...rows.filter((row) => Number.isNaN(values[row])),
        ]);
      }),
      SEEDED,
    );
  });

  it("orders text as people do", () => {
    expect(rowsOf({ sort: { column: "name", descending: false } })).toEqual([1, 0, 3, 2]);
    expect(rowsOf({ sort: { column: "name", descending: true } })).toEqual([3, 0, 1, 2]);
  });
});

describe("filters and search", () => {
  it("compare numbers as the operators do, and pass no missing value", () => {
    const operators = {
      "=": (a: number, b: number) => a === b,
      "≠": (a: number, b: number) => a !== b,
      "<": (a: number, b: number) => a < b,
      "≤": (a: number, b: number) => a <= b,
      ">": (a: number, b: number) => a > b,
      "≥": (a: number, b: number) => a >= b,
    };
    const sizes = [2.5, null, -12, 125];
    for (const [test, passes] of Object.entries(operators)) {
      for (const limit of [-20, -12, 2.5, 3, 125]) {
        const expected = [0, 2, 3].filter((row) => passes(sizes[row]!, limit));
        expect(filtered("size", test as Filter["test"], String(limit))).toEqual(expected);
      }
    }
  });

  it("take a date without a time as the whole day", () => {
    expect(filtered("at", "=", "2024-03-01")).toEqual([0, 1]);
    expect(filtered("at", ">", "2024-03-01")).toEqual([2]);
    expect(filtered("at", ">", "2024-03-01 08:00")).toEqual([1, 2]);
  });

  it("find missing values and parts of text", () => {
    expect(filtered("name", "missing")).toEqual([2]);
    expect(filtered("size", "present")).toEqual([0, 2, 3]);
    expect(filtered("name", "contains", "BOLT")).toEqual([0, 1]);
    expect(filtered("name", "=", "Nut")).toEqual([3]);
  });

  it("refuse a value that does not fit the column", () => {
    expect(() => filtered("size", ">", "big")).toThrow('"big" is not a number');
  });

  it("search text, numbers and dates", () => {
    expect(rowsOf({ search: "nUt" })).toEqual([3]);
    expect(rowsOf({ search: "125.0" })).toEqual([3]);
    expect(rowsOf({ search: "12" })).toEqual([2, 3]);
    expect(rowsOf({ search: "03-01 23" })).toEqual([1]);
    expect(rowsOf({ search: "t" })).toEqual([0, 1, 3]);
  });

  it("keep to the given rows that exist", () => {
    expect(rowsOf({ sort: { column: "size", descending: true } }, [2, 9, 0, -1])).toEqual([0, 2]);
  });
});

describe("pages", () => {
  it("hold the cells of an area, with their own row numbers", () => {
    expect(pageOf(table, Int32Array.of(3, 2, 0), { top: 1, bottom: 9, left: 1, right: 2 })).toEqual(
      {
        total: 3,
        top: 1,
        rows: [2, 0],
        columns: [{ name: "size", cells: [-12, 2.5] }],
      },
    );
    expect(shownColumns(table)[1]).toMatchObject({ decimals: 1, characters: 5 });
  });
});

describe("the clipboard", () => {
  const everything = { top: 0, bottom: 1e6, left: 0, right: 1e6 };

  it("gives back any text that was copied", () => {
    const text = fc.string({ unit: fc.constantFrom(..."a \t\n\r\"'=-,") });
    fc.assert(
      fc.property(fc.array(fc.tuple(text, text), { minLength: 1 }), (rows) => {
        const columns = [0, 1].map((at) =>
          textColumn(
            `c${at}`,
            rows.map((row) => row[at]),
          ),
        );
        const copied = copyCells(
          { rowCount: rows.length, columns },
          countTo(rows.length),
          everything,
          false,
        );
        expect(parseCells(copied)).toEqual(
          rows.map((_, row) => columns.map((each) => cellsOf(each)[row])),
        );
      }),
      SEEDED,
    );
  });

  it("keeps text from becoming a formula, and leaves negative numbers alone", () => {
    const risky = tableFromRows([{ "@name": "=1+1", size: -3 }]);
    expect(copyCells(risky, countTo(1), everything, true)).toBe("'@name\tsize\n'=1+1\t-3\n");
  });

  it("reads what spreadsheets write", () => {
    expect(parseCells('5" nail\t"two\nlines"\r\nx\r\n')).toEqual([
      ['5" nail', "two\nlines"],
      ["x", ""],
    ]);
    expect(parseCells("")).toEqual([[""]]);
  });
});
