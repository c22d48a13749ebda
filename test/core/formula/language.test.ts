import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base";
import type { DataSet } from "../../../core/data";
import { cellsOf, infoOf } from "../../../core/data/columns";
import { selectRows, tableFromRows } from "../../../core/data/rows";
import { formulaSchema } from "../../../core/formula/formulaSchema";
import { completeFormula } from "../../../core/rules/editor/completeFormula";
import { printFormula } from "../../../core/rules/language/formulas/printFormula";
import { readFormula } from "../../../core/rules/language/formulas/readFormula";
import { parser } from "../../../core/rules/language/grammar/generated/parser";
import { deriveColumns, deriveInBlocks } from "../../../core/usecases/deriveColumns";

const table = tableFromRows([
  { debt: 1, income: 4, name: "Ann Lee", at: "2024-02-29T17:05:09", "unit price": 2.5, ok: "yes" },
  { debt: 3, income: 0, name: null, at: "1969-12-31T23:00:00", "unit price": null, ok: "No" },
  { debt: null, income: 2, name: "bo", at: null, "unit price": 1.005, ok: null },
]);
const derive = (text: string) => deriveColumns(table, { made: text }).table.columns.at(-1)!;

describe("a formula", () => {
  it.each([
    ["debt / income", [0.25, null, null]],
    ["1 / 2 + hour(at) / 24", [0.5 + 17 / 24, 0.5 + 23 / 24, null]],
    ['debt < 2 ? "low" : "high"', ["low", "high", null]],
    ["debt > 2 or income > 1", [1, 1, 1]],
    ["debt > 0 and income > 1", [1, 0, null]],
    ["not (debt == null)", [1, 1, 0]],
    ["coalesce(debt / income, -1)", [0.25, -1, -1]],
    ["weekday(at) * 1000 + dayOfYear(at)", [4060, 3365, null]],
    ["addYears(at, income)", ["2028-02-29T17:05:09", "1969-12-31T23:00:00", null]],
    ['at - date("2024-02-29")', [61509, -1709168400, null]],
    ["addDays(at, debt / 3)", [null, "1970-01-01T23:00:00", null]],
    ["round(`unit price`, 2)", [2.5, null, 1.01]],
    ['name + " " + debt', ["Ann Lee 1", null, null]],
    ['split(name, " ")[1]', ["Lee", null, null]],
    ["substring(name, 0, 3)", ["Ann", null, null]],
    ["substring(name, 2)", ["n Lee", null, null]],
    ['["bo", "cy"].contains(name)', [0, 0, 1]],
    ["debt > 2 ? null : name", ["Ann Lee", null, null]],
    ['"always"', ["always", "always", "always"]],
    ["rowNumber() + 1", [1, 2, 3]],
    ["lag(name)", [null, "Ann Lee", null]],
    ["delta(debt, time = at)", [-2, null, null]],
    ["rollingSum(debt)", [1, 4, 4]],
    ["rollingMean(debt > 2, 2, least = 1)", [0, 0.5, 1]],
    ['rollingMax(lag(debt), "20000d", by = [ok == null, 1], time = at)', [3, null, null]],
    ['windowTest(debt, test = "value", window = 2, threshold = 0)', [0, 1, 0]],
  ])("%s gives its values, and prints as it was written", (text, cells) => {
    const column = derive(text);
    expect(cellsOf(column)).toEqual(cells);
    const { formula } = column.preparation!.derived!;
    expect(formulaSchema.parse(JSON.parse(JSON.stringify(formula)))).toEqual(formula);
    expect(printFormula(formula)).toBe(text);
  });

  it("takes a column of yes and no, or of 1 and 0, for a Boolean", () => {
    const formulas = ["big=income > 3", "a=ok ? 1 : 2", "b=ok == false or big", "c=big * 2"];
    const made = deriveColumns(table, formulas).table.columns.slice(-3);
    expect(made.map(cellsOf)).toEqual([
      [1, 2, null],
      [1, 1, null],
      [2, 0, 0],
    ]);
  });

  it.each([
    ["debt / incme", "incme", /no column "incme"/],
    ["debt +", "+", /Expected a value at the end/],
    ["(debt", "t", /Expected "\)"/],
    ["debt income", "income", /not expected/],
    ["debt ^ 2", "^", /not expected/],
    ["unit price * 2", "unit price", /backquotes/],
    ["hour(debt)", "debt", /needs a Date/],
    ["name * 2", "name", /needs a Double/],
    ["name ? 1 : 2", "name", /needs a Boolean/],
    ["rollingMeen(debt, 2)", "rollingMeen", /no function/],
    ["yearsBetween(at, today())", "today()", /same values/],
    ["random()", "random()", /same values/],
    ["[debt, income]", "[debt, income]", /cannot compute/],
    ['at > date("2024-13-01")', 'date("2024-13-01")', /no result/],
    ["lag(debt, -1)", "-1", /from 1 up/],
    ["lag(debt, income)", "income", /written out/],
    ["lag(debt, group = name)", "group", /no setting/],
    ["lag(debt, time = name)", "name", /dates or numbers/],
    ["rollingMean(name, 2)", "name", /numbers are needed/],
    ['rollingMean(debt, "7x")', '"7x"', /unit of time/],
    ["debt // 2", "// 2", /no \/\//],
    ["debt = 1", "=", /assignment/],
    [`${"debt + ".repeat(300)}1`, `${"debt + ".repeat(300)}1`, /too deeply/],
  ])("is refused at its fault: %#", (text, fault, message) => {
    const { formula, problems } = readFormula(text, table.columns);
    expect(formula).toBeUndefined();
    expect(text.slice(problems[0].from, problems[0].to)).toBe(fault);
    expect(problems[0].message).toMatch(message);
  });

  it("names its column and its place in an error", () => {
    expect(() => derive("debt / incme")).toThrow(
      'The formula for "made", column 8: There is no column "incme". Did you mean "income"?',
    );
    expect(() => deriveColumns(table, ["debt>=3"])).toThrow("gives its column no name");
    expect(() => deriveColumns(table, ["debt=1"])).toThrow('There is a column "debt" already');
  });

  it("does not join as text what looks like a sum", () => {
    const codes = tableFromRows(["3", "n.a.", "4"].map((x) => ({ x })));
    expect(() => deriveColumns(codes, ["a=x + 1"])).toThrow("looks like numbers");
    const [, joined] = deriveColumns(codes, ["a=concat(x, x)"]).table.columns;
    expect(printFormula(joined.preparation!.derived!.formula)).toBe("concat(x, x)");
  });

  it("cannot double in size for ever", () => {
    const doubling = Array.from({ length: 40 }, (_, at) => `c${at + 1}=c${at} * c${at}`);
    expect(() => deriveColumns(table, ["c0=debt", ...doubling])).toThrow("10,000 parts");
  });

  it("says when the order of the rows is not that of time", () => {
    const codes = (text: string) =>
      deriveColumns(table, { a: text }).notices.map(({ code }) => code);
    expect(codes("lag(debt)")).toEqual(["not-in-time-order"]);
    expect([...codes("lag(debt, time = at)"), ...codes("lag(debt, by = ok)")]).toEqual([]);
  });

  it.each([
    ["nowhere", [1, 2, 3, 4, 5, 6], []],
    ["in a later block", [1, 2, 3, 4, 6, 5], ["not-in-time-order"]],
    ["between two blocks", [4, 5, 6, 1, 2, 3], ["not-in-time-order"]],
  ])("watches the order of a file whose time runs back %s", async (_, days, codes) => {
    const whole = tableFromRows(days.map((day) => ({ at: `2024-01-0${day}`, debt: day })));
    const blocks = () => Readable.from([0, 3].map((from) => selectRows(whole, countTo(3, from))));
    const data = { columns: whole.columns.map(infoOf), rowCount: 6, notices: [], blocks };
    const { notices } = await deriveInBlocks(data as unknown as DataSet, { a: "lag(debt)" });
    expect(notices.map(({ code }) => code)).toEqual(codes);
  });

  it("is completed with what it may use", () => {
    const labels = (text: string) => {
      const tree = parser.configure({ top: "Formula" }).parse(text);
      const place = { tree, offset: text.length, slice: (from, to) => text.slice(from, to) };
      return completeFormula(table.columns, place)!.offers.map(({ label }) => label);
    };
    expect(labels("1 + h")).toEqual(expect.arrayContaining(["unit price", "hour", "rollingMean"]));
    expect(labels("1 + h").filter((label) => /^(now|random|if|by)$/.test(label))).toEqual([]);
    expect(labels("at.")).toContain("weekday");
    expect(labels("lag(debt, ")).toContain("by");
  });
});
