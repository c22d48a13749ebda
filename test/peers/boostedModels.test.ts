import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { tableToRows } from "../../core/data/rows";
import { inputColumns, optionsForModel, valueColumns } from "../../core/learning/dataset/modelData";
import { kindOf } from "../../core/learning/kinds/kinds";
import { createPredictor } from "../../core/learning/model/answers";
import type { Model } from "../../core/learning/model/model";
import { parseModel, serialiseModel } from "../../core/learning/model/modelFile";
import { exportModel } from "../../core/usecases/exportModel";
import { predictTable } from "../../core/usecases/predict";
import { train } from "../../core/usecases/train";
import { readModel } from "../../main/files/readModel";
import { readTable } from "../../main/files/readTable";
import { withThreads } from "../../main/threads/trainingThreads";
import { expectChecksPass } from "../core/export/python/support";
import { reckon, reckonJson } from "../support/cli";
import { drawTable, PARCEL_TASKS, parcels } from "../support/networks";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";

interface Case {
  table: string;
  scores: number[][];
  /** By row, output and input. */
  effects?: number[][][];
}

const REFUSED = {
  "linear.txt": "leaves are linear",
  "root.txt": '"regression sqrt"',
  "linear.json": "gblinear",
  "hinge.json": '"binary:hinge"',
};

const scratch = scratchFolder();

/** The largest error, relative for what is above 1. Of two classes, a peer may give only the second. */
function worstError(own: number[][], wanted: number[][]) {
  const errors = wanted.flatMap((row, at) =>
    row.map(
      (value, place) =>
        Math.abs(own[at].at(place - row.length)! - value) / Math.max(1, Math.abs(value)),
    ),
  );
  return Math.max(...errors);
}

function runOnnx(model: Model, columns: unknown[][]): number[][] {
  const path = scratch.write("m.onnx", exportModel(model, "onnx", "m.onnx").files[0].content);
  const feeds = Object.fromEntries(
    model.inputs.map(({ name, type }, at) => [
      name,
      columns[at].map((cell) => (type === "category" && cell !== null ? String(cell) : cell)),
    ]),
  );
  const input = JSON.stringify({ path, feeds });
  return JSON.parse(String(execFileSync(PYTHON, ["test/core/export/runOnnx.py"], { input })))
    .scores;
}

describe.skipIf(lacks("python"))("models of LightGBM and XGBoost", () => {
  let cases: Record<string, Case>;
  beforeAll(() => {
    const args = ["test/peers/boostedModels.py", scratch.path(".")];
    cases = JSON.parse(String(execFileSync(PYTHON, args, { maxBuffer: 1 << 26 })));
  });

  async function open(file: string) {
    const model = await readModel(scratch.path(file));
    const { table } = await readTable(scratch.path(cases[file].table), optionsForModel(model, {}));
    return { model, table };
  }

  it("give their libraries' own predictions, also after being saved", async () => {
    const files = Object.keys(cases).filter((file) => !(file in REFUSED));
    expect(files.length).toBeGreaterThan(35);
    for (const file of files) {
      const { model, table } = await open(file);
      const { scores } = await predictTable(parseModel(serialiseModel(model)), table);
      const width = scores.length / table.rowCount;
      const own = cases[file].scores.map((_, row) => [
        ...scores.subarray(row * width, (row + 1) * width),
      ]);
      expect.soft(worstError(own, cases[file].scores), file).toBeLessThan(1e-6);
    }
  });

  it("round their sums as XGBoost does, for a row with spaces in its names too", async () => {
    for (const file of ["values.json", "values.txt"]) {
      const { model, table } = await open(file);
      const { predict } = createPredictor(model);
      expect(tableToRows(table).map((row) => [predict(row).prediction])).toEqual(
        cases[file].scores.map(([score]) => [expect.closeTo(score, 6)]),
      );
    }
  });

  it("have their libraries' own Shapley values", async () => {
    const explained = Object.entries(cases).filter(([, { effects }]) => effects);
    expect(explained).toHaveLength(5);
    for (const [file, { effects }] of explained) {
      const { model, table } = await open(file);
      const columns = valueColumns(model.inputs, inputColumns(model, table));
      const explain = kindOf("trees").effects!(model);
      const own = effects!.map((_, row) => [
        ...explain(Float64Array.from(columns, (column) => column[row])),
      ]);
      const wanted = effects!.map((row) =>
        row[0].flatMap((_, input) => row.map((output) => output[input])),
      );
      expect.soft(worstError(own, wanted), file).toBeLessThan(1e-5);
    }
  });

  it("export to ONNX", async () => {
    for (const file of [
      "zero-missing.txt",
      "unnamed.txt",
      "gamma.txt",
      "classes.json",
      "unnamed.json",
    ]) {
      const { model, table } = await open(file);
      const rows = tableToRows({ ...table, columns: inputColumns(model, table) });
      const own = runOnnx(
        model,
        model.inputs.map(({ name }) => rows.map((row) => row[name])),
      );
      expect.soft(worstError(own, cases[file].scores), file).toBeLessThan(1e-6);
    }
  });

  it("export to Python", async () => {
    const checks: Parameters<typeof expectChecksPass>[1] = [];
    for (const file of Object.keys(cases).filter((file) => !(file in REFUSED))) {
      const { model, table } = await open(file);
      const { predict } = createPredictor(model);
      const rows = tableToRows({ ...table, columns: inputColumns(model, table) }).slice(0, 100);
      checks.push([{ model }, rows.map((row) => ({ row, answer: { ...predict(row) } }))]);
    }
    expectChecksPass(scratch, checks);
  }, 60_000);

  it("are refused, with the reason, where they cannot be matched", async () => {
    for (const [file, reason] of Object.entries(REFUSED)) {
      await expect(readModel(scratch.path(file))).rejects.toThrow(reason);
    }
  });

  it("are refused when damaged", () => {
    const [light, boost] = ["values.txt", "binary.json"].map((file) =>
      readFileSync(scratch.path(file), "utf8"),
    );
    for (const text of [
      light.slice(0, 3000),
      light.replace(/^left_child=\S+/m, "left_child=0"),
      light.replace(/^split_feature=\S+/m, "split_feature=99"),
      light.replace(/^leaf_value=\S+/m, "leaf_value=many"),
      light.replace(/^pandas_categorical:.*/m, "pandas_categorical:[1]"),
      boost.slice(0, 3000),
      boost.replace(/"left_children":\[\d+/, '"left_children":[0'),
      boost.replace(/"right_children":\[\d+/, '"right_children":[9999'),
      boost.replace(/"tree_info":\[\d+/, '"tree_info":[7'),
      boost.replaceAll(/"num_feature":"\d+"/g, '"num_feature":"4000000000"'),
    ]) {
      expect(() => parseModel(text, "m")).toThrow(/^m: The model file is damaged/);
    }
  });

  it("serve the command as a model to predict with, to export, and for rules and agents", () => {
    const [model, rows] = ["binary.txt", "rows.csv"].map((file) => scratch.path(file));
    const [[wanted]] = cases["binary.txt"].scores;
    expect(JSON.stringify(reckonJson(["predict", model, rows]))).toContain(
      String(wanted).slice(0, 10),
    );
    expect(reckon(["export", model, "--out", scratch.path("m.mjs")]).status).toBe(0);
    const rules = scratch.write(
      "rent.arl",
      `ruleset Rent {
        variables {
          Model m = new Model("m");
          Double \`floor area\`; Double \`top_floor rent\`; Double zeros; String town; Boolean lift; Double zone;
          Double chance;
        }
        inputs { \`floor area\`, \`top_floor rent\`, zeros, town, lift, zone };
        outputs { chance };
        void process() using Script { Ask: chance = m.score(this, "1"); }
      }`,
    );
    const ran = reckonJson(["run", rules, "--model", `m=${model}`, "--data", rows]);
    expect(JSON.stringify(ran)).toContain(String(wanted).slice(0, 10));
    const nodes = {
      rows: { type: "source", file: "rows.csv" },
      rent: { type: "model", file: "binary.txt" },
      out: { type: "output" },
    };
    const agent = JSON.stringify({
      nodes,
      links: [
        ["rows", "rent"],
        ["rent", "out"],
      ],
    });
    const watched = reckon(["watch", scratch.write("agent.json", agent)]);
    expect(watched.stdout, watched.stderr).toContain(String(wanted).slice(0, 10));
  });
});

describe("Reckon's own trees", () => {
  it.skipIf(lacks("python")).each(Object.entries(PARCEL_TASKS))(
    "export to ONNX for %s",
    async (_, task) => {
      const { model } = await train({ table: parcels(), settings: { ...task, trees: 40 } });
      const rows = tableToRows(parcels(100, 8));
      const { predict } = createPredictor(model);
      const own = runOnnx(
        model,
        model.inputs.map(({ name }) => rows.map((row) => row[name])),
      );
      expect(
        worstError(
          own,
          rows.map((row) => Object.values(predict(row).scores)),
        ),
      ).toBeLessThan(1e-6);
    },
  );

  it.each([1500, 45_000])("are the same on any number of threads, with %i rows", async (rows) => {
    const table = drawTable(rows, (random) => {
      const [a, b, c, d, e] = Array.from({ length: 5 }, () => random.next());
      return { a, b, c, d, e, shop: `s${Math.floor(40 * e)}`, y: a * b + Math.sin(9 * c) + d * e };
    });
    const settings = { targets: ["y"], trees: rows > 10_000 ? 150 : 1000 };
    const script = new URL("../../dist/node/training.worker.js", import.meta.url);
    const trainOn = (count: number) =>
      withThreads(
        count,
        async (threads) => (await train({ table, settings }, { threads })).model,
        script,
      );
    expect(serialiseModel(await trainOn(3)) === serialiseModel(await trainOn(1))).toBe(true);
  });
});
