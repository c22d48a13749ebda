import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Random } from "../../../core/base/random";
import { derive, readTable, tableToRows } from "../../../main/library";
import { reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { folder, write } = scratchFolder();
const path = (name: string) => join(folder, name);

function loans(name: string, seed: number) {
  const random = new Random(seed);
  const rows = Array.from({ length: 400 }, () => {
    const [debt, income] = [random.below(9000), 2000 + random.below(8000)];
    return `${debt},${income},${18 + random.below(50)},${debt / income > 0.8 ? 40 : 0}`;
  });
  return write(name, ["debt,income,age,delay", ...rows].join("\n"));
}
const DERIVE = [
  "ratio=debt/income",
  'band=age < 25 ? "young" : "other"',
  "late=delay > 15",
].flatMap((each) => ["--derive", each]);
const small = write("small.csv", "debt,income,age,delay\n1,4,20,0\n3,0,,20\n");

it("convert and describe have the columns", () => {
  expect(JSON.parse(reckon(["convert", small, "-", ...DERIVE]).stdout)).toMatchObject([
    { ratio: 0.25, band: "young", late: 0 },
    { ratio: null, band: null, late: 1 },
  ]);
  const { columns } = reckonJson(["describe", small, ...DERIVE]);
  expect(columns[4]).toMatchObject({ name: "ratio", type: "number", missing: 1, mean: 0.25 });
});

it("so has the library, from a file or from rows", async () => {
  const formulas = { ratio: "debt / income" };
  const { table } = await readTable(small, { derive: formulas });
  expect(tableToRows(table)[0].ratio).toBe(0.25);
  expect(tableToRows(derive([{ debt: 1, income: 8 }], formulas).table)[0].ratio).toBe(0.125);
  expect(() => derive([{ debt: 1 }], { ratio: 5 })).toThrow('The option "derive" is wrong');
});

it("a faulty formula is an error at its place, and writes nothing", () => {
  const { status, stderr } = reckon([
    "convert",
    small,
    path("out.csv"),
    "--derive",
    "r=debt / incme",
  ]);
  expect([status, existsSync(path("out.csv"))]).toEqual([1, false]);
  expect(stderr).toContain('The formula for "r", column 8: There is no column "incme".');
});

it("a model, and the rules from it, take the raw columns", () => {
  const [data, later, model, rules] = [
    loans("a.csv", 1),
    loans("b.csv", 2),
    path("m.json"),
    path("r.arl"),
  ];
  const flags = ["--target", "late", "--ignore", "debt,income", "--test", later, "--out", model];
  const report = reckonJson(["train", data, ...DERIVE, ...flags]);
  expect(report.inputs).toEqual(["age", "ratio", "band"]);
  expect(report.metrics.accuracy).toBeGreaterThan(0.95);
  const raw = write("raw.csv", "debt,income,age\n8000,2000,30\n100,5000,20\n");
  const predictions = (result) => result.rows.map(({ prediction }) => prediction);
  expect(predictions(reckonJson(["predict", model, raw, "--stream"]))).toEqual([1, 0]);
  reckonJson(["extract", model, later, "--out", rules]);
  expect(reckonJson(["check", rules]).warnings).toEqual([]);
  expect(predictions(reckonJson(["run", rules, "--data", raw]))).toEqual([1, 0]);
});

it("rules get a formula in whichever of their files it fits", () => {
  const rules = write(
    "rules.arl",
    `ruleset R { class Fee { Double twice; } variables { Double ratio, total; } inputs { ratio }; outputs { total };
      void process() using PatternMatch { : when (Fee fee) do { total = ratio + fee.twice; } } }`,
  );
  const flags = [
    "--facts",
    `Fee=${write("fees.csv", "amount\n5\n")}`,
    "--derive",
    "ratio=debt/income",
    "--derive",
    "twice=2*amount",
  ];
  expect(reckonJson(["run", rules, "--data", small, "--row", "0", ...flags]).rows).toEqual([
    { total: 10.25 },
  ]);
  const cases = write("cases.csv", "debt,income,total\n1,2,10.5\n");
  expect(reckonJson(["test", rules, cases, ...flags])).toMatchObject({ passed: 1, failed: 0 });
  expect(reckon(["run", rules, "--set", "ratio=1", "--derive", "a=1"]).stderr).toContain(
    "no table",
  );
});

it("an agent's source has them", () => {
  const nodes = {
    rows: { type: "source", file: "small.csv" },
    out: { type: "output", when: "jump" },
  };
  const agent = write("agent.json", JSON.stringify({ nodes, links: [["rows", "out"]] }));
  const { events } = reckonJson(["watch", agent, "--derive", "jump=delta(delay) > 10"]);
  expect(events).toMatchObject([{ row: 1 }]);
});
