import { describe, expect, it } from "vitest";
import { reviewRuleset } from "../../../../core/rules/analysis/review";
import { formatRules } from "../../../../core/rules/formats/write";
import { run } from "../../../support/rules";
import { sketch } from "./sketch";

const errors = (source: string) =>
  reviewRuleset(source).problems.filter(({ severity }) => severity === "error");
const clause = (text: string) => sketch(`: a(X) :- ${text}.`, "Predicate(ARL.Goal = a(X))");

const SHAPES: [name: string, allowed: number, make: (count: number) => string][] = [
  ["brackets", 200, (count) => sketch(`: n = ${"(".repeat(count)}1${")".repeat(count)};`)],
  ["calls", 150, (count) => sketch(`: n = ${"abs(".repeat(count)}1${")".repeat(count)};`)],
  ["braces", 400, (count) => sketch(`: ${"{".repeat(count)}${"}".repeat(count)}`)],
  ["else ifs", 450, (count) => sketch(`: ${"if (false) n = 1; else ".repeat(count)}n = 2;`)],
  ["sums", 990, (count) => sketch(`: n = ${"1 + ".repeat(count)}1;`)],
  ["nots", 490, (count) => sketch(`: b = ${"not ".repeat(count)}true;`)],
  ["choices", 490, (count) => sketch(`: n = ${"b ? 1 : ".repeat(count)}2;`)],
  ["fields", 490, (count) => sketch(`: o = order${".next".repeat(count)};`)],
  ["methods", 490, (count) => sketch(`: s = ""${".trim()".repeat(count)};`)],
  ["goals", 990, (count) => clause(`${"true, ".repeat(count)}true`)],
  ["terms", 450, (count) => clause(`X = ${"f(".repeat(count)}1${")".repeat(count)}`)],
];

describe.each(SHAPES)("nested %s", (_, allowed, make) => {
  it(`run, and print in both forms, ${allowed} deep`, () => {
    const source = make(allowed);
    expect(errors(source)).toEqual([]);
    expect(run(source).printed).toEqual([]);
    expect(formatRules(formatRules(source, "xml"), "text")).toBe(formatRules(source, "text"));
  });

  it("are refused with their line when far deeper", () => {
    expect(errors(make(20_000))).toMatchObject([{ code: "too-deep", place: { line: 11 } }]);
  });
});

it("takes any number of tests under one and", () => {
  const source = sketch(`: if (${Array(5000).fill("n == null").join(" and ")}) println(1);`);
  expect(run(source).printed).toEqual(["1"]);
});

it.each([1400, 50_000])("refuses XML nested %i deep", (count) => {
  const value = `${'<unary operator="not">'.repeat(count)}<true/>${"</unary>".repeat(count)}`;
  const xml = `<ruleset name="R"><block type="void" name="f"><rule><return>${value}</return></rule></block></ruleset>`;
  expect(errors(xml)).toMatchObject([{ code: "too-deep" }]);
});

it("refuses a data file with one error", () => {
  expect(errors("id,total\n1,2.5\n".repeat(100_000))).toMatchObject([
    { message: "This is not a ruleset." },
  ]);
});

it("stops reading after a great many syntax errors, and blames no name that the rest may declare", () => {
  const junk = ": n = = 1;\n".repeat(50_000);
  const found = errors(
    `ruleset R { void process() { : n = 1;\n${junk}} variables { Integer n; } }`,
  );
  expect(found.length).toBeLessThan(2000);
  expect(found[0].place.line).toBe(2);
  expect(new Set(found.map(({ code }) => code))).toEqual(new Set(["syntax"]));
  expect(found.at(-1)!.message).toContain("the rest is not read");
});

it.each([
  ["characters", () => sketch("").padEnd(20_000_001)],
  ["rules", () => sketch(": a(1).\n".repeat(1_000_001), "Predicate(ARL.Goal = a(X))")],
])("refuses too many %s", (_, make) => {
  expect(errors(make())).toMatchObject([{ code: "too-long" }]);
});
