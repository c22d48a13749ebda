import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { cellsOf } from "../../../core/data/columns";
import { sourceOfBytes } from "../../../core/data/read/source";
import { tableToRows } from "../../../core/data/rows";
import { importTable } from "../../../core/usecases/importTable";

/** A string or number, or the XML that follows a cell's reference. */
type Cell = string | number | null | { xml: string };

const styled = (value: number | string): Cell => ({ xml: cellXml(value).replace(">", ' s="1">') });
const formula = (result: number): Cell => ({ xml: `><f>A1</f><v>${result}</v></c>` });

function cellXml(cell: NonNullable<Cell>): string {
  if (typeof cell === "object") return cell.xml;
  return typeof cell === "number" ? `><v>${cell}</v></c>` : ` t="str"><v>${cell}</v></c>`;
}

function read(
  rows: Cell[][],
  {
    format = 0 as number | string,
    merged = [] as string[],
    before = "",
    calculation = "",
    hiddenLine = 0,
    target = "worksheets/s.xml",
    encode = (xml: string) => Buffer.from(xml),
  } = {},
) {
  const data = rows.map((cells, row) => {
    const spelt = cells.map((cell, at) =>
      cell === null ? "" : `<c r="${"ABCDE"[at]}${row + 1}"${cellXml(cell)}`,
    );
    return `<row r="${row + 1}" hidden="${row + 1 === hiddenLine}">${spelt.join("")}</row>`;
  });
  const parts = {
    "xl/workbook.xml": `<workbook><sheet name="S" r:id="1"/>${calculation}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<r><Relationship Id="1" Type="a/worksheet" Target="${target}"/></r>`,
    "xl/styles.xml": `<s><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts><cellXfs><xf/><xf numFmtId="${typeof format === "number" ? format : 164}"/></cellXfs></s>`,
    "xl/worksheets/s.xml": `<w>${before}${data.join("")}${merged.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</w>`,
  };
  const packed = Object.entries(parts).map(([name, xml]) => [name, encode(xml)]);
  return importTable(sourceOfBytes("t.xlsx", zipSync(Object.fromEntries(packed))));
}

it.each([
  ["mm:ss.00", [58.12 / 86_400, 61.49 / 86_400], [58.12, 61.49]],
  [46, [0.25, 400.5], [21_600, 34_603_200]],
  ["[mm]", [-0.5 / 24], [-1800]],
  ["hh:mm", [0, 0.5 + 0.25 / 86_400], ["00:00:00", "12:00:00.250"]],
  ["hh:mm", [0.5, 1.25], [43_200, 108_000]],
  ["hh:mm", [45_300.75], ["2024-01-09T18:00:00"]],
  [47, [45_300.75], ["2024-01-09T18:00:00"]],
  [71, [45_300], ["2024-01-09"]],
  [81, [45_300], ["2024-01-09"]],
  [75, [0.75], ["18:00:00"]],
  [79, [1.5], [129_600]],
  ["ว/ด/ปปปป", [45_300], ["2024-01-09"]],
  ['#,##0 "days"', [45_300], [45_300]],
  [49, ["1.10", "1.1", "2E3", "NA"], ["1.10", "1.1", "2E3", "NA"]],
  ["@", ["1", "2"], ["1", "2"]],
])("the format %s shows %j as %j", async (format, values, cells) => {
  const rows = values.map((value, at) => [at, styled(value)]);
  const { table } = await read([["n", "value"], ...rows], { format });
  expect(cellsOf(table.columns[1])).toEqual(cells);
});

describe("merged cells", () => {
  it("fill their range, but for a title", async () => {
    const rows = [["Sales"], ["area", "a", "b"], ["North", 1, 2], [null, 3, null], ["South", 5, 6]];
    const { table } = await read(rows, { merged: ["A1:C1", "A3:A4", "B4:C4"] });
    expect(tableToRows(table)).toEqual([
      { area: "North", a: 1, b: 2 },
      { area: "North", a: 3, b: 3 },
      { area: "South", a: 5, b: 6 },
    ]);
  });

  it("make no rows, however far they reach", async () => {
    const merged = ["A2:A3", "B2:B3", "A4:A1048576", "B4:XFD4"];
    const { table } = await read([["a", "b"], [1, 2], [], [3, 4]], { merged });
    expect(tableToRows(table)).toEqual([
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ]);
  });
});

it("formulas' zeros are missing only if the workbook was never calculated", async () => {
  const rows = [
    ["n", "zeros", "mixed"],
    [1, formula(0), formula(0)],
    [2, formula(0), formula(4)],
  ];
  const stale = await read(rows, { calculation: '<calcPr fullCalcOnLoad="1"/>' });
  expect(stale.table.columns.slice(1).map(cellsOf)).toEqual([
    [null, null],
    [0, 4],
  ]);
  expect(stale.notices).toMatchObject([{ code: "unsaved-formulas", place: { line: 2 } }]);
  const fresh = await read(rows);
  expect([cellsOf(fresh.table.columns[1]), fresh.notices]).toEqual([[0, 0], []]);
});

const SMALL = [
  ["town", "n"],
  ["Köln", 1],
  ["Ulm", 2],
];

it("hidden rows and columns are read, with notices", async () => {
  const before = '<col min="2" max="16384" hidden="1"/>';
  const { table, notices } = await read(SMALL, { before, hiddenLine: 3 });
  expect([table.rowCount, table.columns.length]).toEqual([2, 2]);
  expect(notices).toMatchObject([
    { code: "hidden-rows", place: { line: 3 } },
    { code: "hidden-columns", message: '1 hidden column was read with the others: "n".' },
  ]);
});

it.each([
  { target: "./worksheets/s.xml" },
  { target: "../xl/worksheets/S.xml" },
  { target: "/xl/worksheets/s.xml" },
  { encode: (xml: string) => Buffer.from(`\ufeff${xml}`, "utf16le") },
  { encode: (xml: string) => Buffer.from(`\ufeff${xml}`, "utf16le").swap16() },
])("parts are found and decoded: %#", async (options) => {
  expect(cellsOf((await read(SMALL, options)).table.columns[0])).toEqual(["Köln", "Ulm"]);
});
