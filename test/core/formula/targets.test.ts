import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { deriveColumn, prepareTable } from "../../../core/analytics/prepareTable";
import { Random } from "../../../core/base/random";
import { cellsOf } from "../../../core/data/columns";
import { columnInfoSchema } from "../../../core/data/columnSchema";
import { originSchema } from "../../../core/data/explore/editSchema";
import { tableFromRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { onnxInputs } from "../../../core/export/onnx/inputs";
import { toOnnx } from "../../../core/export/onnx/onnxModel";
import { type Call, columnsOf, type Formula } from "../../../core/formula/formula";
import { formulaSchema } from "../../../core/formula/formulaSchema";
import { arithmetic, OPERATIONS } from "../../../core/formula/operations/table";
import { createPredictor } from "../../../core/learning/model/answers";
import type { Model } from "../../../core/learning/model/model";
import { printFormula } from "../../../core/rules/language/formulas/printFormula";
import { readFormula } from "../../../core/rules/language/formulas/readFormula";
import { exportModel } from "../../../core/usecases/exportModel";
import { predictTable } from "../../../core/usecases/predict";
import { runRules } from "../../../core/usecases/runRules";
import { train } from "../../../core/usecases/train";
import { readyModel } from "../../../core/learning/model/answers";
import { chain, runInMemory } from "../../support/agents";
import { NODE } from "../../support/cli";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { folder, write } = scratchFolder();
const HOUR = 3_600_000;
const AT: Call = { op: "atTime", args: [{ column: "day" }, { column: "clock" }] };
const ROW_NUMBER: Call = { op: "rowNumber", args: [] };
const OF_ONE_ROW = [...arithmetic(1), ...arithmetic(2)];
const WRITTEN = [
  'site == "north" ? "cold" : a > 1 ? "warm" : null',
  'coalesce(site, "nowhere") + (b < 0 ? "-" : "+")',
  'site != "south" and not (a == null) or b >= 0.25',
  "open ? weekday(day) : dayOfYear(atTime(day, clock))",
  '"the same"',
];
const PREPARATIONS = {
  a: { decimal: ",", missing: ["-999", "off"] },
  day: { dateOrder: "mdy" },
  site: { merges: [["N", "north"]], missing: ["none"], mergeCase: true },
};

/** Each row as what it means, and as people and programs spell it. */
function drawRows(random: Random, count: number) {
  const pick = <Item>(...items: Item[]) => items[Math.floor(random.next() * items.length)];
  return Array.from({ length: count }, () => {
    const a = pick(null, 0, 1, -0.5, 1.125, 7.5, 1200, Math.round(random.next() * 200) / 100);
    const b = pick(null, 0, -2, 0.25, 3, random.next());
    const date = pick(1, 2, 13, 28);
    const hour = pick(null, 0, 9, 14, 23);
    const site = pick(null, "north", "south");
    const open = pick("TRUE", "FALSE");
    const day = `2024-03-${String(date).padStart(2, "0")}`;
    const clock = hour === null ? null : `${hour}:00`;
    const spelt = {
      a: a === null ? pick(null, "-999", -999, "off", "n/a") : pick(a, a.toLocaleString("de")),
      b: b === null ? pick(null, "", "?") : pick(b, ` ${b} `, b < 0 ? `(${-b})` : `$${b}`),
      day: pick(day, `3/${date}/2024`, `${date} March 2024`),
      clock: hour === 14 ? pick(clock, "2:00 PM") : clock,
      site:
        site === "north"
          ? pick(site, "N", " north", "NORTH", "n ")
          : (site ?? pick(null, "none", "NA")),
      open: pick(open, open === "TRUE"),
    };
    const doubles = { a, b, day: Date.parse(day), clock: hour === null ? null : hour * HOUR };
    return { clean: { a, b, day, clock, site, open, y: random.next() }, spelt, doubles };
  });
}

function drawFormula(random: Random, depth: number, op = pickOperation(random)): Call {
  const drawArgument = (): Formula => {
    const roll = random.next();
    if (depth > 0 && roll < 0.4) return drawFormula(random, depth - 1);
    return roll < 0.5 ? 2 : { column: roll < 0.75 ? "a" : "b" };
  };
  const formula = { op, args: OPERATIONS[op].takes.map(drawArgument) };
  return columnsOf(formula).length > 0 ? formula : drawFormula(random, depth, op);
}

const pickOperation = (random: Random) => OF_ONE_ROW[Math.floor(random.next() * OF_ONE_ROW.length)];

/** The slow and obvious meaning, which does not use the table of operations. */
function evaluate(formula: Formula, row: Record<string, number | null>): number | null {
  if (typeof formula === "number") return formula;
  if ("column" in formula) return row[formula.column];
  const [x, y] = formula.args.map((arg) => evaluate(arg, row));
  if (x === null || y === null) return null;
  const own = { add: x + y, subtract: x - y, multiply: x * y, divide: x / y, square: x * x };
  const value = own[formula.op] ?? Math[formula.op](x);
  return Number.isFinite(value) ? value + 0 : null;
}

async function trainWith(formulas: (Call | string)[], rows: ReturnType<typeof drawRows>) {
  const plain = tableFromRows(rows.map(({ clean }) => clean));
  const columns = plain.columns.map((each) => ({ ...each, preparation: PREPARATIONS[each.name] }));
  const made = formulas.map((each, at) => {
    const formula = typeof each === "string" ? readFormula(each, columns).formula! : each;
    return deriveColumn({ ...plain, columns }, `made${at}`, formula);
  });
  const table = { ...plain, columns: [...columns, ...made] };
  const use = made.map(({ name }) => name);
  const { model } = await train({ table, settings: { targets: ["y"], use, epochs: 1 } });
  return { model, made };
}

const inTable = async (model: Model, table: Table) => [
  ...(await predictTable(model, table)).scores,
];

async function inAgent(model: Model, data: Table) {
  const source = { type: "source", file: "data" };
  const nodes = { source, net: { type: "model", file: "model" }, out: { type: "output" } };
  const agent = { nodes, links: chain("source", "net", "out") };
  const { alerts } = await runInMemory(agent, { data, model }, { sizes: [1, 7] });
  return alerts.map(({ values }) => values.prediction);
}

function inRules(model: Model, row: object) {
  const names = Object.keys(row).join(", ");
  const source = `ruleset R { variables { Object ${names}; Double y; } inputs { ${names} };
    outputs { y }; void process() { Ask: y = new Model("m").predict(this); } }`;
  return runRules({ source, models: new Map([["m", readyModel(model)]]), set: row }).outputs.y;
}

const run = (program: string, script: string, input: unknown) =>
  JSON.parse(
    execFileSync(program, [script], {
      input: JSON.stringify(input),
      encoding: "utf8",
      cwd: folder,
    }),
  );

function inModule(model: Model, rows: object[]) {
  write("model.mjs", exportModel(model, "js", "model.mjs").files[0].content);
  const program = `import { predict } from "./model.mjs"; import { readFileSync } from "node:fs";
    console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map((row) => predict(row).prediction)));`;
  return run(NODE, write("main.mjs", program), rows);
}

/** ONNX takes doubles, so only a sentinel and the categories keep their spelling. */
function inOnnx(model: Model, rows: ReturnType<typeof drawRows>) {
  const feeds = onnxInputs(model).map(({ column: { name: column }, name, type }) => [
    name,
    rows.map(({ spelt, doubles }) => {
      if (type === "category") return String(spelt[column] ?? "");
      return spelt[column] === -999 ? -999 : doubles[column];
    }),
  ]);
  const request = { path: write("model.onnx", toOnnx(model)), feeds: Object.fromEntries(feeds) };
  return run(PYTHON, `${import.meta.dirname}/../export/runOnnx.py`, request).prediction.flat();
}

const near = (values: number[], tolerance: number) =>
  values.map((value) =>
    expect.toSatisfy((found) => Math.abs(found - value) <= tolerance * (1 + Math.abs(value))),
  );

describe.each([1, 2, 3])("random formulas, from seed %i", async (seed) => {
  const random = new Random(seed);
  const rows = drawRows(random, 80);
  const formulas = OF_ONE_ROW.map(function draw(op): Call {
    const formula = drawFormula(random, 2, op);
    // At a pole, such as tan(acos(0)), rounding alone decides the value.
    const isTame = rows.every(({ doubles }) => Math.abs(evaluate(formula, doubles) ?? 0) < 1e12);
    return isTame ? formula : draw(op);
  });
  const { model, made } = await trainWith([...formulas, ...WRITTEN, AT], rows);
  const spelt = rows.map((row) => row.spelt);
  const expected = await inTable(model, tableFromRows(spelt));

  it("mean in a table what they obviously mean", () => {
    formulas.forEach((formula, at) => {
      expect(cellsOf(made[at])).toEqual(rows.map(({ doubles }) => evaluate(formula, doubles)));
    });
    expect([...made.at(-1)!.values]).toEqual(
      rows.map(({ doubles: { day, clock } }) => day + (clock ?? NaN)),
    );
  });

  it("give one answer in a table, a row, an agent, rules and a module", async () => {
    const { predict, typical } = createPredictor(model);
    expect(new Set(expected).size).toBeGreaterThan(70);
    expect(spelt.map((row) => predict(row).prediction)).toEqual(expected);
    expect(await inAgent(model, tableFromRows(spelt))).toEqual(expected);
    expect(spelt.slice(0, 20).map((row) => inRules(model, row))).toEqual(expected.slice(0, 20));
    expect(inModule(model, spelt)).toEqual(expected);
    expect(predict(typical).prediction).toBeTypeOf("number");
  });

  it("give it however the values are spelt", async () => {
    const clean = rows.map(({ clean, spelt }) => ({ ...clean, clock: spelt.clock }));
    expect(await inTable(model, tableFromRows(clean))).toEqual(expected);
  });

  it.skipIf(lacks("python"))("give it in ONNX Runtime", () => {
    expect(inOnnx(model, rows)).toEqual(near(expected, 1e-4));
  });

  it("give one answer in a table and an agent, if they look back", async () => {
    const test = { test: "mean", window: 3, threshold: 1 } as const;
    const windowOf = (arg: Formula): Call => ({ op: "window", args: [arg, ROW_NUMBER], test });
    const windows = [windowOf({ column: "a" }), windowOf(formulas[0])];
    const { model } = await trainWith(
      [
        { op: "abs", args: [{ op: "delta", args: [formulas.at(-1)!] }] },
        { op: "or", args: windows },
        { op: "and", args: windows },
        "lag(site, 2, by = open)",
        "rollingStd(a, 5, by = site, least = 2)",
      ],
      rows,
    );
    const table = tableFromRows(spelt);
    expect(await inAgent(model, table)).toEqual(await inTable(model, table));
    expect(() => toOnnx(model)).toThrow("delta(…) cannot be computed in ONNX");
  });
});

it.each([
  [{ a: "seven" }, /"a" .*a number/],
  [{ day: "13/3/2024" }, /"day" .*a (day|date)/],
  [{ day: "2024-03-01 10:00" }, /"day" .*a day without a time/],
  [{ clock: "noonish" }, /"clock" .*a time of day/],
])("a table and a row both refuse %o", async (change, message) => {
  const rows = drawRows(new Random(4), 30);
  const { model } = await trainWith([AT], rows);
  const row = { ...rows[0].clean, ...change };
  expect(() => createPredictor(model).predict(row)).toThrow(message);
  await expect(inTable(model, tableFromRows([row]))).rejects.toThrow(message);
});

it.each([
  { op: "constructor", args: [] },
  { op: "add", args: [1] },
  { op: "window", args: [1, 2] },
  { op: "if", args: [{ op: "true", args: [] }, 1, { text: "a" }] },
  { op: "lag", args: [1], reach: { timed: true } },
  { op: "lag", args: [1], reach: { rows: -1 } },
  { op: "or", args: [{ column: "a" }, { column: "b" }] },
  { op: "atTime", args: [{ column: "a" }, 5] },
])("%j is no formula", (formula) => {
  expect(formulaSchema.safeParse(formula).success).toBe(false);
});

it("a tree that is nested too deeply is no formula", () => {
  let tree: Formula = 1;
  for (let depth = 0; depth < 50_000; depth++) tree = { op: "abs", args: [tree] };
  expect(formulaSchema.safeParse(tree).success).toBe(false);
});

describe("a derivation of format 1", () => {
  const info = (name: string, type = "number", derived?: object) => ({
    ...{ name, type, kind: "continuous", role: "input" },
    preparation: { derived },
  });
  const x = info("x");
  const table = tableFromRows(
    [1, 4, 9, 16].map((x) => ({ x, day: "2024-03-01", clock: `${x}:30` })),
  );
  const root = info("root", "number", { kind: "unary", operation: "sqrt", source: x });
  const at = {
    kind: "binary",
    operation: "add",
    source: info("day", "date"),
    operand: info("clock", "text"),
  };
  const tests = [
    { test: "value", window: 1, threshold: 2, source: x },
    { test: "value", window: "7h", threshold: 5, source: x, time: info("at", "date", at) },
  ];

  it.each([
    [{ kind: "delta", source: root }, [null, 1, 1, 1]],
    [{ kind: "binary", operation: "divide", source: x, operand: root }, [1, 2, 3, 4]],
    [{ kind: "binary", operation: "add", source: x, operand: 1 }, [2, 5, 10, 17]],
    [at, ["01", "04", "09", "16"].map((hour) => `2024-03-01T${hour}:30:00`)],
    [{ kind: "window", combine: "union", tests }, [0, 0, 1, 1]],
    [{ kind: "window", combine: "intersection", tests }, [0, 0, 0, 1]],
  ])("gives what it gave, and so does its text: %#", (derived, cells) => {
    const column = columnInfoSchema.parse(info("made", "number", derived));
    expect(cellsOf(prepareTable(table, [column]).columns[0])).toEqual(cells);
    const { formula, sources } = column.preparation!.derived!;
    const held = prepareTable(table, sources);
    const typed = readFormula(printFormula(formula), held.columns).formula!;
    expect(cellsOf(deriveColumn(held, "typed", typed))).toEqual(cells);
    const choices = [{ kind: "derive", name: "made", derived }];
    const origin = { format: 1, path: "t.csv", options: {}, choices, edited: false };
    expect(originSchema.parse(origin).choices).toEqual([
      { kind: "derive", name: "made", formula: column.preparation!.derived!.formula },
    ]);
  });
});
