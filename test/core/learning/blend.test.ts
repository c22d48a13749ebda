import { describe, expect, it } from "vitest";
import { sum } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { tableToRows } from "../../../core/data/rows";
import { weightsFor } from "../../../core/learning/kinds/blend/weights";
import { createPredictor, effectsOf, forwardOf } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { temperatureFor } from "../../../core/learning/training/calibration";
import { TrainingControl } from "../../../core/learning/training/control";
import { findSettings } from "../../../core/learning/training/search";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { exportModel } from "../../../core/usecases/exportModel";
import { train } from "../../../core/usecases/train";
import { describeTraining } from "../../../main/cli/networks/trainingReport";
import { drawTable } from "../../support/networks";

const logistic = (sum: number) => 1 / (1 + Math.exp(-sum));
const loans = (count: number, seed?: number) =>
  drawTable(
    count,
    (random) => {
      const [debt, age] = [random.between(-2, 2), random.between(-2, 2)];
      const y = random.next() < logistic(debt + age ** 2 / 2 - 2.5) ? "bad" : "good";
      return { debt, age, town: "abc"[random.below(3)], y };
    },
    seed,
  );
const table = loans(300);
const settings: TrainingSettings = { targets: ["y"], algorithm: "auto", epochs: 20 };
const progress: string[] = [];
const result = await train(
  { table, settings },
  { onProgress: ({ candidate }) => progress.push(candidate) },
);
const { model, candidates } = result;

describe("auto", () => {
  it("lists its candidates, and says what it kept", () => {
    const names = candidates.map(({ algorithm }) => algorithm);
    expect(names).toEqual(["linear", "trees", "adam"]);
    expect([...new Set(progress)]).toEqual(names);
    expect(sum(candidates.map(({ weight }) => weight))).toBeCloseTo(1);
    expect(model.algorithm).toBe("auto");
    expect(describeTraining(result, model.output, 60)).toMatch(
      /Kept a blend[^]*Linear model: 6 coefficients +0\.\d+ +\d/,
    );
  });

  it("compares a network that never stops early", async () => {
    const patient = await train({ table, settings: { ...settings, patience: 0 } });
    expect(patient.candidates[2].validationLoss).toBeCloseTo(candidates[2].validationLoss, 1);
  });

  it("gives the weighted mean of its parts' outputs, and effects that add up to it", () => {
    const { encode } = createPredictor(model);
    const rests = tableToRows(loans(5, 1)).map((row) => {
      const values = encode(row);
      const parts = model.parts.flatMap(({ algorithm, weight, bodies }) =>
        bodies.map(
          (body) =>
            (weight / bodies.length) * forwardOf({ ...model, algorithm, ...body })(values)[1],
        ),
      );
      expect(forwardOf(model)(values)[1]).toBeCloseTo(sum(parts), 9);
      return sum(parts) - sum(effectsOf(model)(values).filter((_, at) => at % 2 === 1));
    });
    for (const rest of rests) expect(rest).toBeCloseTo(rests[0], 4);
  });

  it("gives the same reasons when exported", async () => {
    const source = String(exportModel(model, "js", "m.mjs").files[0].content);
    const exported = await import(
      /* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(source).toString("base64")}`
    );
    const row = { debt: 1, age: -2, town: "a" };
    expect(exported.reasons(row, 3)).toEqual(createPredictor(model).explain(row, 3).reasons);
  });

  it("comes back from its file, unless a part is damaged", () => {
    expect(parseModel(serialiseModel(model))).toEqual(JSON.parse(serialiseModel(model)));
    const damage = (change: object) => () => parseModel(serialiseModel({ ...model, ...change }));
    expect(damage({ parts: model.parts.slice(1) })).toThrow("do not add up");
    expect(damage({ inputs: model.inputs.slice(1) })).toThrow("damaged");
    expect(damage({ parts: [{ algorithm: "auto", weight: 1, bodies: [model] }] })).toThrow(
      "parts.0.algorithm",
    );
    expect(damage({ output: { ...model.output, priors: [1] } })).toThrow("priors do not fit");
  });

  it("stores a clear winner as a plain model", async () => {
    const line = drawTable(100, (random) => (([x]) => ({ x, y: 2 * x + 1 }))([random.next()]));
    const kept = await train({ table: line, settings });
    expect(kept.model).toMatchObject({ algorithm: "linear", terms: [{}] });
    expect(kept.coefficients[1].values.y).toBeCloseTo(2, 3);
  });

  it("goes on without a candidate that fails or does not fit", async () => {
    for (const [change, reason] of [
      [{ rate: 1e9 }, /diverged/],
      [{ hidden: [9000, 9000] }, /too large/],
    ] as const) {
      const { candidates } = await train({ table, settings: { ...settings, ...change } });
      expect(candidates.at(-1)).toMatchObject({
        weight: 0,
        skipped: expect.stringMatching(reason),
      });
    }
    const few = drawTable(8, (_, row) => ({ x: row / 3, y: "ab"[row % 2] }));
    expect((await train({ table: few, settings })).model.algorithm).toBe("adam");
  });

  it("reads the rest of a file for the network, and says who saw only the sample", async () => {
    async function* blocks() {
      yield loans(500, 2);
    }
    const streamed = await train({ table, settings, rest: { rowCount: 500, blocks } });
    expect(streamed.candidates.map(({ trainingRows }) => trainingRows)).toEqual([240, 240, 740]);
    expect(describeTraining(streamed, model.output, 60)).toContain(
      "Trees: from a sample of 240 rows.",
    );
  });

  it("keeps what it has when it is stopped", async () => {
    const control = new TrainingControl();
    const onProgress = ({ epoch }: { epoch: number }) => epoch === 4 && control.stop();
    const stopped = await train({ table, settings }, { control, onProgress });
    expect(stopped).toMatchObject({ ending: "stopped", model: { algorithm: "linear" } });
    expect(stopped.metrics.logLoss).toBeLessThan(stopped.baseline.logLoss);
  });

  it("weighs by the evidence: nearly evenly on few rows, and as is best on many", () => {
    const weigh = (count: number) => {
      const random = new Random(1);
      const noise = (size: number) =>
        new Float64Array(count).map(() => random.between(-size, size));
      const answers = {
        task: "regression",
        outputs: 1,
        truth: noise(5),
        counts: new Float64Array(count).fill(1),
      } as const;
      return weightsFor(answers, [noise(1), noise(2)])[0];
    };
    // The least variance takes the inverse variances: 4 to 1.
    expect(weigh(20_000)).toBeCloseTo(0.8, 1);
    expect(Math.abs(weigh(4) - 0.5)).toBeLessThan(0.2);
  });
});

describe("calibration", () => {
  it("finds how much too bold outputs are", () => {
    const random = new Random(1);
    const odds = new Float64Array(5000).map(() => random.between(-3, 3));
    const truth = odds.map((each) => +(random.next() < logistic(each)));
    const outputs = Float64Array.from([...odds].flatMap((each) => [0, 2 * each]));
    const answers = {
      task: "classification",
      outputs: 2,
      truth,
      counts: odds.map(() => 1),
    } as const;
    expect(temperatureFor(answers, outputs) / 2).toBeCloseTo(1, 1);
  });

  it("leaves scores as probabilities when balancing finds more of the rare class", async () => {
    const [plain, balanced] = await Promise.all(
      [false, true].map((balance) =>
        train({
          table: loans(2000),
          test: loans(2000, 1),
          settings: { targets: ["y"], algorithm: "linear", balance },
        }),
      ),
    );
    expect(balanced.metrics.classes[0].recall).toBeGreaterThan(
      plain.metrics.classes[0].recall + 0.3,
    );
    expect(balanced.metrics.logLoss / plain.metrics.logLoss).toBeCloseTo(1, 1);
  });
});

describe("a search", () => {
  const search = (table: ReturnType<typeof loans>, settings: TrainingSettings) =>
    findSettings({ table, settings, seconds: 100, mostTrials: 5 });

  it("keeps the settings where no trial is clearly better", async () => {
    const found = await search(loans(100), settings);
    expect(found.trials).toHaveLength(5);
    expect(found).toMatchObject({ chosen: 0, settings });
  });

  it("replaces settings that are clearly bad", async () => {
    const saddle = drawTable(400, (random) => {
      const [a, b] = [random.between(-1, 1), random.between(-1, 1)];
      return { a, b, y: a * b };
    });
    const found = await search(saddle, { targets: ["y"], depth: 1, trees: 50 });
    expect(found.chosen).toBeGreaterThan(0);
    expect(found.settings).toMatchObject(found.trials[0].settings);
  });
});
