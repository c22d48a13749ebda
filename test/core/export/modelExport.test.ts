import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { deriveColumn } from "../../../core/analytics/prepareTable";
import { type Row, tableFromRows, tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import type { Call } from "../../../core/formula/formula";
import { type Model, scoreNames } from "../../../core/learning/model/model";
import type { Prediction } from "../../../core/learning/predict/decode";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { exportModel } from "../../../core/usecases/exportModel";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { train } from "../../../core/usecases/train";
import { NODE } from "../../support/cli";
import { PARCEL_TASKS, parcels } from "../../support/networks";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";
import { expectChecksPass } from "./python/support";

const scratch = scratchFolder();
const { folder, write } = scratch;
const { classification, regression, multilabel } = PARCEL_TASKS;
const HOSTILE = '"</script>\\`${1}\n*/';

const plain = parcels();
const weight = { column: "weight" };
const withDerived = (...formulas: Call[]): Table => ({
  ...plain,
  columns: [...plain.columns, ...formulas.map((one, at) => deriveColumn(plain, `made${at}`, one))],
});
const prepared: Table = {
  ...plain,
  columns: plain.columns.map((column) => {
    if (column.name === "weight") return { ...column, preparation: { missing: ["-999"] } };
    if (column.name !== "carrier") return column;
    return {
      ...column,
      preparation: { merges: [["plane", "air"]], missing: ["none"], mergeCase: true },
    };
  }),
};
const derived = withDerived(
  ...(["log", "log10", "sqrt", "square", "cos", "tan", "sin", "abs"] as const).map((op) => ({
    op,
    args: [weight],
  })),
  { op: "divide", args: [{ column: "length" }, weight] },
);
// Weights of 60 and −999 are outside the domain of asin. The last angle varies only past float's digits.
const angles = withDerived(
  { op: "asin", args: [{ op: "divide", args: [weight, 20] }] },
  { op: "acos", args: [{ op: "divide", args: [weight, -20] }] },
  { op: "atan", args: [weight] },
  { op: "atan", args: [{ op: "multiply", args: [weight, 1e6] }] },
);
const RENAMED = new Map([
  ["weight", "scores"],
  ["length", "__proto__"],
  ["carrier", HOSTILE],
]);
const rename = (table: Table): Table => ({
  ...table,
  columns: table.columns.map((column) => ({
    ...column,
    name: RENAMED.get(column.name) ?? column.name,
  })),
});

const fresh = tableFromRows([
  ...tableToRows(parcels(40, 99)),
  ...["ship", "plane", "none", "AIR", null].map((carrier) => ({
    weight: 3,
    length: null,
    carrier,
  })),
  ...[-999, 0, 60].map((weight) => ({ weight, length: 1e9, carrier: "rail" })),
]);

const CASES: [string, TrainingSettings, Table?, Table?][] = [
  ["classes", classification],
  ["classes with costs", { ...classification, costs: ["large:medium=9", "small:small=-1"] }],
  ["classes with a cut-off", { ...classification, positive: "large", cutoff: 0.1 }],
  [
    "two numeric classes by backprop",
    { ...classification, targets: ["heavy"], algorithm: "backprop" },
  ],
  ["one value", { ...regression, targets: ["price"], hidden: [9, 5], activation: "tanh" }],
  ["two values", regression],
  ["labels by bpmll", multilabel],
  ["labels by adam", { ...multilabel, algorithm: "adam" }],
  ["balanced classes by linear", { ...classification, algorithm: "linear", balance: true }],
  ["two values by linear", { ...regression, algorithm: "linear" }],
  ["labels by linear", { ...multilabel, algorithm: "linear" }],
  [
    "a blend of classes",
    { ...classification, algorithm: "auto", ignore: ["length", ...classification.ignore] },
  ],
  [
    "a blend of values",
    { ...regression, algorithm: "auto", ignore: ["length", ...regression.ignore] },
  ],
  ["merges and missing words", classification, prepared],
  ["derived columns", classification, derived],
  ["inverse angles", classification, angles],
  ["awkward names", classification, rename(plain), rename(fresh)],
];

async function prepare(settings: TrainingSettings, table = plain, other = fresh) {
  const { model } = await train({ table, settings: { epochs: 15, ...settings } });
  const expected = [...predictionsOf(model.output, (await predictTable(model, other)).scores)];
  return { model, expected, rows: tableToRows(other) };
}

function save(model: Model, format: "onnx" | "js", name: string) {
  const { files, snippets } = exportModel(model, format, name);
  return { path: files.map((file) => write(file.name, file.content))[0], snippets };
}

const run = (program: string, args: string[], input?: unknown) =>
  execFileSync(program, args, {
    input: JSON.stringify(input ?? null),
    encoding: "utf8",
    cwd: folder,
  });

describe("the JavaScript module", () => {
  it.each(CASES)(
    "gives predict's answers for %s",
    async (_, settings, table = plain, other = fresh) => {
      const { model, expected, rows } = await prepare(settings, table, other);
      save(model, "js", "model.mjs");
      const program = `import { predict } from "./model.mjs"; import { readFileSync } from "node:fs";
      console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(predict)));`;
      const found: Prediction[] = JSON.parse(run(NODE, [write("main.mjs", program)], rows));
      expect(found).toHaveLength(expected.length);
      found.forEach(({ prediction, scores }, row) => {
        if (model.output.task !== "regression")
          expect(prediction).toEqual(expected[row].prediction);
        for (const [name, score] of Object.entries(expected[row].scores))
          expect(scores[name]).toBeCloseTo(score, 8);
      });
    },
  );

  it("has a Node snippet that runs", async () => {
    const { model } = await prepare(classification, rename(plain), rename(fresh));
    const { snippets } = save(model, "js", "my model.mjs");
    expect(run(NODE, [write("snippet.mjs", snippets.node)])).toMatch(/^(small|medium|large) /);
  });
});

describe.skipIf(lacks("python"))("the Python module", () => {
  const chain = Array.from({ length: 240 }).reduce<Call>(
    (inner) => ({ op: "add", args: [inner, 1] }),
    { op: "abs", args: [weight] },
  );
  const carrier = { column: "carrier", type: "text" } as const;
  const formulas = withDerived(
    chain,
    { op: "gt", args: [weight, 5] },
    { op: "substring", args: [carrier, 1, 3] },
  );
  const MORE: typeof CASES = [
    ["classes by trees", { ...classification, algorithm: "trees" }],
    ["two numeric classes by trees", { ...classification, targets: ["heavy"], algorithm: "trees" }],
    ["two values by trees", { ...regression, algorithm: "trees" }],
    ["labels by trees", { ...multilabel, algorithm: "trees" }],
    ["plain units", { ...classification, algorithm: "adam", embedding: 0 }],
    ["a large network", { ...classification, algorithm: "adam", hidden: [200, 150], epochs: 1 }],
    ["deep formulas, flags and text", { ...classification, algorithm: "linear" }, formulas],
  ];

  it.each([...CASES, ...MORE])(
    "gives predict's answers for %s",
    async (_, settings, table = plain, other = fresh) => {
      const { model, expected, rows } = await prepare(settings, table, other);
      const checked = rows.map((row, at) => ({ row, answer: { ...expected[at] } }));
      expectChecksPass(scratch, [[{ model }, checked]]);
    },
  );
});

describe.skipIf(lacks("python"))("ONNX", () => {
  it.each(CASES)(
    "gives predict's answers in ONNX Runtime for %s",
    async (_, settings, table = plain, other = fresh) => {
      const { model, expected, rows } = await prepare(settings, table, other);
      const feed = (name: string) => [
        name === "scores" ? "scores_input" : name,
        rows.map((row: Row) => row[name]),
      ];
      const request = {
        path: save(model, "onnx", "model.onnx").path,
        feeds: Object.fromEntries(Object.keys(rows[0]).map(feed)),
      };
      const found = JSON.parse(run(PYTHON, [`${import.meta.dirname}/runOnnx.py`], request));
      const names = scoreNames(model.output);
      expect(found.names).toEqual(names);
      expected.forEach(({ prediction, scores }, row) => {
        names.forEach((name, at) => {
          expect(Math.abs(found.scores[row][at] - scores[name])).toBeLessThan(
            1e-5 * Math.max(1, Math.abs(scores[name])),
          );
        });
        const answers = {
          classification: () => String(prediction),
          regression: () => found.scores[row],
          multilabel: () => names.map((name) => Number((prediction as string[]).includes(name))),
        };
        expect(found.prediction[row]).toEqual(answers[model.output.task]());
      });
    },
  );

  it("has a Python snippet that runs", async () => {
    const { model } = await prepare(classification, rename(plain), rename(fresh));
    const { snippets } = save(model, "onnx", "m.onnx");
    expect(run(PYTHON, [write("snippet.py", snippets.python!)])).toMatch(/small|medium|large/);
  });
});

it("refuses by name what an export cannot express", async () => {
  const history = await prepare(classification, withDerived({ op: "delta", args: [weight] }));
  expect(() => exportModel(history.model, "js", "m.js")).toThrow(
    /"made0" is derived from earlier rows/,
  );
});
