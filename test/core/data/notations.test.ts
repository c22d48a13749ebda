import { describe, expect, it } from "vitest";
import { cellsOf } from "../../../core/data/columns";
import { changeType } from "../../../core/data/explore/columnEdits";
import { quantityReader } from "../../../core/data/rawValues";
import { optionsToMatch, type ReadOptions } from "../../../core/data/read/options";
import { importText } from "../../../core/usecases/importTable";

const read = (text: string, options?: ReadOptions) =>
  importText(text.replaceAll("|", "\n"), "t.csv", { delimiter: ";", ...options });
const cells = async (text: string, options?: ReadOptions) =>
  cellsOf((await read(text, options)).table.columns[0]);

describe("a dash", () => {
  it.each([
    ["q1|1,200.50|-|(300.00)", [1200.5, 0, -300]],
    ["price|$ 12.00|$ -|$ 0.00", [12, 0, 0]],
    ["paid|300 Kč|–|1 250,50 Kč", [300, 0, 1250.5]],
    ["debit;credit|12.5;-|-;40|7;-", [12.5, 0, 7]],
    ["q1;q2|15;(3)|—;8|4;9", [15, 0, 4]],
  ])("is 0 in accounts: %s", async (text, expected) => {
    expect(await cells(text)).toEqual(expected);
    expect((await read(text)).notices.map(({ code }) => code)).toContain("dash-zero");
  });

  it.each(["temperature|12.5|-|14", "price|$12|-|$9", "amount|12|-|0", "note;q1|-;(4)|-;5"])(
    "is not guessed at: %s",
    async (text) => expect(await cells(text)).toContain("-"),
  );

  it("is found far down, can be overruled, and is read again as it was", async () => {
    const text = `amount|${"12.5|".repeat(120_000)}-`;
    const { table, notices } = await read(text);
    expect(cellsOf(table.columns[0]).at(-1)).toBe(0);
    expect(await cells("amount|5|-", notices[0].remedies[0].options)).toEqual([5, null]);
    expect(await cells("amount|0|-", optionsToMatch(table.columns))).toEqual([0, 0]);
    expect(quantityReader("number", table.columns[0].preparation)(" - ")).toBe(0);
  });
});

it("amounts are read with a currency's word or code, and codes stay codes", async () => {
  const amounts = ["300 Kč", "300,- Kč", "300 CZK", "kr. 300", "300 Ft", "300円", "300 руб."];
  for (const amount of amounts) expect(await cells(`a|${amount}`), amount).toEqual([300]);
  for (const code of ["CAD300", "300 km"]) expect(await cells(`a|${code}`)).toEqual([code]);
});

describe("a month with its year", () => {
  it.each([
    ["Jan-24|Feb-24|Mar-24", "2024-01-01"],
    ["Nov-23|Dec-23|Jan-24", "2023-11-01"],
    ["Sep-23|Feb-24|May-23|Dec-24|Jul-24", "2023-09-01"],
    ["Mar-65|Aug-12", "1965-03-01"],
    ["März 2024|Mai 2019", "2024-03-01"],
  ])("is a date where the column settles it: %s", async (text, first) =>
    expect((await cells(`when|${text}`))[0]).toBe(first),
  );

  it.each([
    "Jan-30|Jan-31|Feb-01",
    "Jan-11|Jan-12|Jan-13",
    "Mar-14|Jul-02|Nov-27",
    "2024-01-05|2024-01-06|Mar-15",
  ])("stays text where it may be a day: %s", async (text) =>
    expect(await cells(`when|${text}`)).toEqual(text.split("|")),
  );

  it("is a date on request, and for a model that learnt it so", async () => {
    const [open] = (await read("when|Mar-14|Jul-02")).table.columns;
    const dates = changeType(open, "date");
    expect(cellsOf(dates)).toEqual(["2014-03-01", "2002-07-01"]);
    expect(await cells("when|Apr-25", optionsToMatch([dates]))).toEqual(["2025-04-01"]);
    expect(quantityReader("date", dates.preparation)("Apr-25")).toBe(Date.UTC(2025, 3));
  });
});

describe("a name that begins like a total", () => {
  it.each([
    "band;albums|Muse;3|Blur;4|Sum 41;7",
    "band;fans|Muse;310|Blur;425|Sum 41;735",
    "film;rating;year|Heat;6;2000|Alien;7;2002|Mean Machine;6.5;2001",
    "film;sequels|Heat;1|Alien;2|Total Recall;3",
  ])("stays, with a notice, if few digits agree: %s", async (text) => {
    const { table, notices } = await read(text);
    expect([table.rowCount, notices.map(({ code }) => code)]).toEqual([3, ["totals"]]);
    expect((await read(text, { skipTotals: true })).table.rowCount).toBe(2);
  });

  it.each(["Sum of albums;7", "Band total;7", "Total 2024;7", "Sum;7", "Average score;3.5"])(
    "goes if the table explains it: %s",
    async (row) =>
      expect(await cells(`band;albums|Muse;3|Blur;4|${row}`)).toEqual(["Muse", "Blur"]),
  );
});
