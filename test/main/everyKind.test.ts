// What is promised of every kind of model, through the library.
import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, it } from "vitest";
import { sum } from "../../core/base/numbers";
import { tableToRows } from "../../core/data/rows";
import { kindOf } from "../../core/learning/kinds/kinds";
import { type Model, scoreNames } from "../../core/learning/model/model";
import type { RowAnswer } from "../../core/usecases/predict";
import * as reckon from "../../main/library";
import { chain, runInMemory } from "../support/agents";
import { NODE } from "../support/cli";
import { drawTable } from "../support/networks";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";

const { path, write } = scratchFolder();

/** Flats, most of which are in town, where they cost most. The floor is of no account. */
const flats = (count: number, seed: number) =>
  drawTable(
    count,
    (random) => {
      const area = random.between(20, 120);
      const place = random.next() < 0.7 ? "town" : ["suburb", "village"][random.below(2)];
      const rent = 10 * area + (place === "town" ? 400 : 0) + random.between(-100, 100);
      return {
        area: random.next() < 0.03 ? null : area,
        place,
        floor: random.below(9),
        rent,
        cost: rent + random.between(-200, 200) > 1000 ? "dear" : "cheap",
        band: rent < 800 ? "low" : rent < 1150 ? "middle" : "high",
      };
    },
    seed,
  );
const table = flats(600, 1);
const fresh = flats(30, 2);
const rows = [
  { area: 115, place: "town", floor: 2 },
  { area: null, place: "island", floor: null },
  ...tableToRows(fresh).map(({ area, place, floor }) => ({ area, place, floor })),
];
const GOALS = { rent: "rent", cost: "dear", band: "high" };

async function trained(algorithm: string, target: string): Promise<Model> {
  const settings = {
    target,
    ignore: Object.keys(GOALS).filter((name) => name !== target),
    threads: 1,
  };
  if (algorithm !== "blend") return (await reckon.train(table, { ...settings, algorithm })).model;
  // Which candidates `auto` keeps depends on the data, so this blend is put together by hand.
  const models = await Promise.all(
    ["linear", "trees", "adam"].map((each) => trained(each, target)),
  );
  const bodyOf = (model: Model) =>
    Object.fromEntries(
      Object.entries(model).filter(([name]) => name in kindOf(model.algorithm).body),
    );
  const parts = models.map((model) => ({
    algorithm: model.algorithm,
    weight: 1 / 3,
    bodies: [bodyOf(model)],
  }));
  const { format, version, inputs, output } = models[0];
  return { format, version, algorithm: "auto", inputs, output, parts } as Model;
}

const CASES = ["linear", "trees", "adam", "auto", "blend"].flatMap((algorithm) =>
  Object.entries(GOALS).map(([target, positive]) => ({ algorithm, target, positive })),
);

describe.each(CASES)(
  "$algorithm, for $target",
  { timeout: 60_000 },
  ({ algorithm, target, positive }) => {
    const name = `${algorithm}-${target}`;
    const source = `ruleset Flat {
    variables { Double area; String place; Integer floor; Object answer; List why; Model m = new Model("m"); }
    inputs { area, place, floor }; outputs { answer, why };
    void process() { Ask: answer = m.predict(this); Why: why = m.reasons(this, 3, "${positive}"); } }`;
    let model: Model;
    let answers: RowAnswer[];
    let outputs: object[];

    beforeAll(async () => {
      await reckon.writeModel(path(`${name}.json`), await trained(algorithm, target));
      model = await reckon.readModel(path(`${name}.json`));
      answers = (await reckon.predict(model, rows, { reasons: 3, positive })).rows;
      outputs = answers.map(({ prediction, reasons }) => ({ answer: prediction, why: reasons }));
    }, 60_000);

    it("predicts, with reasons that add up", () => {
      expect(rows.map(reckon.predictor(model, { reasons: 3, positive }))).toEqual(answers);
      const [{ prediction, reasons }] = answers;
      expect(reasons!.map(({ column }) => column)).toEqual(["area", "place", "floor"]);
      expect(reasons![1].effect).toBeGreaterThan(0);
      if (target !== "rent") expect(prediction).toBe(positive);
      else {
        // The area is 45 above its mean, and three flats in ten lack the town's 400.
        const truths = [1550, 450, 120, 0];
        const found = [prediction as number, ...reasons!.map(({ effect }) => effect)];
        expect(Math.max(...found.map((each, at) => Math.abs(each - truths[at])))).toBeLessThan(75);
      }
      const means = answers.map(({ scores, reasons }) => {
        const { [positive]: score, ...others } = scores;
        const measure = target === "rent" ? score : Math.log(score / sum(Object.values(others)));
        return measure - sum(reasons!.map(({ effect }) => effect));
      });
      expect(Math.max(...means) - Math.min(...means)).toBeLessThan(1e-6 * (1 + Math.abs(means[0])));
    });

    it("exports as JavaScript, alone and in rules", async () => {
      await reckon.exportModel(path(`${name}.mjs`), model);
      write(`${name}-rules.mjs`, reckon.compileRules(source, { models: { m: model } }).toModule());
      const script = `import { predict, reasons } from "./${name}.mjs";
      import { run } from "./${name}-rules.mjs";
      const rows = ${JSON.stringify(rows)};
      const answers = rows.map((row) => ({ ...predict(row), reasons: reasons(row, 3, "${positive}") }));
      const { notices } = run({ set: { ...rows[0], area: 9000 } });
      console.log(JSON.stringify([answers, run({ rows }).rows, notices.map(({ code }) => code)]));`;
      const printed = execFileSync(NODE, [write(`${name}-use.mjs`, script)], { encoding: "utf8" });
      // The user's Node may differ from this one in the last bit of an exponential.
      const near = (_: string, part: unknown): unknown =>
        typeof part === "number" ? expect.closeTo(part, 8) : part;
      const wanted = JSON.stringify([answers, outputs, ["drift"]]);
      expect(JSON.parse(printed)).toEqual(JSON.parse(wanted, near));
    });

    it.skipIf(lacks("python"))("exports as ONNX", async () => {
      await reckon.exportModel(path(`${name}.onnx`), model);
      const script = `import json, numpy, onnxruntime, sys
rows = json.load(sys.stdin)
session = onnxruntime.InferenceSession(sys.argv[1])
feed = {each.name: numpy.array([[row[each.name]] for row in rows], dtype=object if "string" in each.type else float) for each in session.get_inputs()}
print(json.dumps(session.run(["scores"], feed)[0].tolist()))`;
      const printed = execFileSync(PYTHON, ["-c", script, path(`${name}.onnx`)], {
        input: JSON.stringify(rows),
      });
      const digits = target === "rent" ? 2 : 5;
      expect(JSON.parse(String(printed))).toEqual(
        answers.map(({ scores }) =>
          scoreNames(model.output).map((each) => expect.closeTo(scores[each], digits)),
        ),
      );
    });

    it("works in rules and agents", async () => {
      expect(reckon.compileRules(source, { models: { m: model } }).run({ rows }).rows).toEqual(
        outputs,
      );
      const nodes = {
        flats: { type: "source", file: "fresh" },
        m: { type: "model", file: "model" },
        rules: { type: "ruleset", file: "source" },
        out: { type: "output" },
      };
      const agent = { version: 2, nodes, links: chain(...Object.keys(nodes)) };
      const { alerts, problems } = await runInMemory(agent, { fresh, model, source });
      expect(problems).toEqual([]);
      expect(alerts.map(({ values }) => values)).toMatchObject(
        answers.slice(2).map(({ prediction }, row) => ({ prediction, ...outputs[row + 2] })),
      );
    });

    it("turns into rules that agree with it", async () => {
      const extracted = await reckon.extractRules(model, flats(60, 3));
      expect(extracted.fidelity).toBeGreaterThan(0.7);
      expect(reckon.compileRules(extracted.source).run({ rows }).rows).toHaveLength(rows.length);
    });
  },
);
