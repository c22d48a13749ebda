import { describe, expect, test } from "vitest";
import { sourceOfBytes } from "../../../../core/data/read/source";
import { writeWorkbook } from "../../../../core/data/write/workbook";
import {
  type SheetCell,
  sheetsOfSource,
  sourceOfSheets,
} from "../../../../core/rules/formats/sheets/sheet";
import { formatRules, textOfRules } from "../../../../core/rules/formats/write";
import { checkRules } from "../../../../core/usecases/checkRules";
import { exportTables, readRuleSheets, takeBack } from "../../../../core/usecases/exchangeTables";
import { run } from "../../../support/rules";

const read = async (bytes: unknown) =>
  (await readRuleSheets(sourceOfBytes("t.xlsx", bytes as Uint8Array)))!;
const workbook = (sheets: Record<string, SheetCell[][]>) =>
  read(
    writeWorkbook(
      Object.entries(sheets).map(([name, rows]) => ({
        name,
        rows: rows.map((cells, at) => ({ line: at + 1, cells })),
      })),
    ),
  );
const outputs = (source: string, set: object) => run(source, { set: set as never }).outputs;

describe("a sheet as rules", () => {
  test("CSV takes the first row that matches, with exact amounts", () => {
    const csv = `order total,region,-> fee,-> note\n< 10,"NA, EU",0.1,"Small, cheap"\n[10..100),not NA,order total * 0.1,"say ""hi"""\n-,,0,Total\n`;
    expect(outputs(csv, { "order total": 3, region: "NA" })).toEqual({
      fee: 0.1,
      note: "Small, cheap",
    });
    expect(outputs(csv, { "order total": 11.1, region: "EU" })).toEqual({
      fee: 1.11,
      note: 'say "hi"',
    });
    expect(outputs(csv, { "order total": 11, region: "NA" })).toEqual({ fee: 0, note: "Total" });
  });

  test.each<[string, number[], number[]]>([
    ["≤ 2,5", [2.5], [2.6]],
    ["10–20", [10, 20], [9, 21]],
    ["-5 - -1", [-5, -1], [0]],
    ["−3", [-3], [3]],
    ["[0,5..1,5)", [0.5], [1.5]],
    ["> 1.000,50 €", [1001], [1000.5]],
    ["< $1,000", [999], [1000]],
    [">= 1 000", [1000], [999]],
    [">= 10 and < 20", [10], [20]],
    ["65+", [65], [64]],
    ["1, 2", [1, 2], [1.2]],
    ["1,2,3", [1, 2, 3], [1.2]],
    ["–", [1], []],
  ])("reads %s", (cell, yes, no) => {
    const rows = [
      ["x", "-> y"],
      [cell, "hit"],
      ["< 99999", "miss"],
    ];
    const source = sourceOfSheets([
      { name: "T", rows: rows.map((cells, at) => ({ line: at + 1, cells })) },
    ]);
    expect([...yes, ...no].map((x) => outputs(source, { x }).y)).toEqual([
      ...yes.map(() => "hit"),
      ...no.map(() => "miss"),
    ]);
  });

  test("semicolons bring decimal commas", () => {
    expect(outputs("kg;-> price\n1,5;1.200\n2;0,35\n", { kg: 1.5 })).toEqual({ price: 1200 });
  });

  test("sheets chain, below titles, with labels, policies and notes", async () => {
    const source = await workbook({
      "Read me": [["Prices for 2025"]],
      Fees: [
        ["Our fees"],
        [],
        [null, "Collect sum", "band", "since", "member", "-> fee", "Notes"],
        [null, 1, "high", "-", "-", 0.1, "base"],
        [null, 2, "-", ">= 1.3.2025", "yes", 0.2],
      ],
      Bands: [
        ["priority", "score", "zip", "→ band in high, low"],
        [1, "-", "-", "low"],
        [2, "> 5", "01234", "high"],
      ],
    });
    const set = { score: 6, zip: "01234", since: "2025-03-01", member: true };
    expect(outputs(source, set)).toEqual({ fee: 0.3, band: "high" });
    expect(textOfRules(source)).toMatch(/\| 1 +\| high .*\/\/ base/);
  });

  test("errors name the cell", async () => {
    const rows = [
      ["amount", "-> rate"],
      ["< 5", 1],
      ["5x", 2],
      [">= 9", 3],
    ];
    const source = await workbook({ Pricing: rows });
    expect(checkRules(source)).toMatchObject([{ cell: "Pricing!A3", line: 3, column: 1 }]);
    expect(() => run(source, { file: "p.xlsx" })).toThrow("p.xlsx, cell Pricing!A3: ");
    expect(() => run("a,-> b\n1,2\n2,3\n3,4o\n")).toThrow("line 4, cell B4: ");
    expect(() => run("-> b,a\n1,2\n")).toThrow('cell B1: "a" follows an output');
  });

  test("data with an arrow in it is no table", async () => {
    expect(
      await workbook({
        Data: [
          ["from", "to"],
          ["a", "-> b"],
        ],
      }),
    ).toBeUndefined();
  });
});

const PRICING = formatRules(
  `/** Prices. */
ruleset Shop {
  class Order { Decimal total; }
  variables {
    Integer amount;
    Categorical kind = new Categorical("car", "van", "= x");
    Decimal rate;
    Categorical band = new Categorical("high", "low", "car", "van");
    Decimal[] extras;
  }
  inputs { amount, kind };
  outputs { rate, band, extras };

  /** The main table. */
  table pricing priority {
    // Above the header.
    | | amount | kind | -> rate | -> band in high, low default low | // of the header
    | Small | < 1000 | car, van | 5% | low | // two\\nlines

    // Big ones.
    disabled | Mid | [1000..5000) | not car | amount / 100.0 | = kind |
    | | 1, 2 | "= x" | 1.50 | high |
    // The end.
  }

  table \`extras: by/order\`(Order order) collect {
    | order.total * 2 | -> extras |
    | > 0.5 | 12345678901234567890.5 |
  }

  void process() {
    : pricing();
    : \`extras: by/order\`(new Order(amount));
  }
}`,
  "text",
);

describe("a ruleset as a workbook", () => {
  test("comes back the same", async () => {
    expect(textOfRules(await read(exportTables(PRICING, "xlsx").content))).toBe(PRICING);
  });

  test("is taken back with its changes, into rules that changed meanwhile", async () => {
    const sheets = sheetsOfSource(await read(exportTables(PRICING, "xlsx").content))!;
    const [header, small] = sheets[0].rows;
    sheets[0].name = "Renamed";
    small.cells[3] = "0,07";
    for (const row of sheets[0].rows.filter(({ cells }) => cells.length > 1))
      row.cells.splice(1, 0, row === header ? "age" : row === small ? "18–25" : null);
    const now = PRICING.replace("Prices.", "Newer.");
    const { tables, whole } = takeBack(now, sourceOfSheets(sheets), "t.xlsx");
    expect(tables).toContain("Newer.");
    expect(whole).toBe(tables.replace("Newer.", "Prices."));
    expect(outputs(tables, { amount: 5, kind: "car", age: 25 })).toMatchObject({ rate: 0.07 });
    expect(outputs(tables, { amount: 5, kind: "car", age: 26 })).toMatchObject({ rate: null });
  });

  test("CSV takes one table, and no cell of it is a formula", () => {
    expect(() => exportTables(PRICING, "csv")).toThrow("CSV holds one table");
    const csv = "any,a,-> b,Notes\nOne,x,'= a,'@home\n";
    expect(exportTables(csv, "csv").content).toBe(csv);
  });
});

test("DMN takes the tables, and says what it leaves", () => {
  const { content, notices } = exportTables(PRICING, "dmn");
  expect(notices.map(({ message }) => message)).toEqual(["Mid is disabled, and was left out."]);
  const ids = (content as string).match(/ id="[^"]*"/g)!;
  expect([...new Set(ids)]).toEqual(ids);
  const set = { amount: 2, kind: "= x" };
  expect(outputs(content as string, { ...set, order: { total: 2 } })).toEqual(
    outputs(PRICING, set),
  );
});
