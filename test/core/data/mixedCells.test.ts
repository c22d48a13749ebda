import { describe, expect, it } from "vitest";
import { cellsOf } from "../../../core/data/columns";
import { changeType } from "../../../core/data/explore/columnEdits";
import type { ReadOptions } from "../../../core/data/read/options";
import { tableFromRows } from "../../../core/data/rows";
import { importText } from "../../../core/usecases/importTable";
import { readTable } from "../../../main/files/readTable";
import { writeTable } from "../../../main/files/writeTable";
import { scratchFolder } from "../../support/scratch";

const { path } = scratchFolder();

/** JSON, like a workbook, tells real numbers from text. */
const read = (cells: (number | string)[], options?: ReadOptions) =>
  importText(JSON.stringify(cells.map((cost) => ({ cost }))), "t.json", options);

describe("real numbers among numbers typed with a decimal comma", () => {
  const cells = [1.234, 20.5, "1.234,50 €", 7, "open"];
  const numbers = [1.234, 20.5, 1234.5, 7, null];

  it("are not taken for stray words", async () => {
    const { notices } = await read(cells);
    expect(notices).toHaveLength(1);
    expect(notices[0].message).toMatch(/1 value among its numbers, such as "open"/);
    const settled = await read(cells, notices[0].remedies[0].options);
    expect(cellsOf(settled.table.columns[0])).toEqual(numbers);
  });

  it("keep their values when the column is given its type later", async () => {
    const { table } = await read(cells);
    expect(cellsOf(changeType(table.columns[0], "number", true))).toEqual(numbers);
  });

  it("can be named as missing", async () => {
    const { table } = await read([-99.5, "2,5", 1.5], { missing: ["-99,5"], decimal: "," });
    expect(cellsOf(table.columns[0])).toEqual([null, 2.5, 1.5]);
  });
});

it("a workbook's wrapped names are read on one line", async () => {
  await writeTable(path("wrapped.xlsx"), tableFromRows([{ "area \n(m²)": 1, "area (m²)": 2 }]));
  const { table } = await readTable(path("wrapped.xlsx"));
  expect(table.columns.map(({ name }) => name)).toEqual(["area (m²)", "area (m²)_2"]);
});

it.each([
  ["a;b\n1,250;0,5\n2,500;1\noff;2", "number", [1.25, 2.5, null]],
  ["a;b\n1.250;0,5\n2.500;1\noff;2", "number", [1250, 2500, null]],
  [
    "a,b\n1/2/2024,1/31/2024\n3/4/2024,2/1/2024\nsoon,2/2/2024",
    "date",
    ["2024-01-02", "2024-03-04", null],
  ],
] as const)(
  "stray words in %j give the same values if settled after the import",
  async (text, type, cells) => {
    const { table } = await importText(text, "t.csv");
    expect(cellsOf(changeType(table.columns[0], type, true))).toEqual(cells);
  },
);
