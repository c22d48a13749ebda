import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { selectRows, tableFromRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { labelsInXml } from "../../../core/learning/dataset/labels";
import { medianOf } from "../../../core/learning/dataset/spread";
import { type ClassMetrics, headline } from "../../../core/learning/evaluation/metrics";
import { fit, type NetworkJob } from "../../../core/learning/kinds/network/training/fit";
import { createPredictor } from "../../../core/learning/model/answers";
import { TrainingControl } from "../../../core/learning/training/control";
import { makePlan } from "../../../core/learning/training/plan";
import { findSettings } from "../../../core/learning/training/search";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { judgeModel } from "../../../core/learning/training/judge";
import { previewTraining, type TrainProgress } from "../../../core/learning/training/trainTable";
import { train } from "../../../core/usecases/train";
import { drawTable, PARCEL_TASKS, parcels, warningsOf } from "../../support/networks";

const table = parcels(300);
const { classification, regression, multilabel } = PARCEL_TASKS;
const targets = ["y"];

describe("learning", () => {
  it.each<[TrainingSettings, number]>([
    [classification, 0.85],
    [regression, 0.85],
    [multilabel, 0.95],
    [{ ...multilabel, algorithm: "adam" }, 0.95],
    [{ ...classification, algorithm: "backprop" }, 0.8],
    [{ ...regression, algorithm: "backprop" }, 0.85],
    [{ ...classification, hidden: [] }, 0.8],
  ])("beats the baseline with %j", async (settings, least) => {
    const { metrics, baseline } = await train({ table, settings });
    expect(headline(metrics!).value).toBeGreaterThan(least);
    expect(headline(baseline!).value).toBeLessThan(least - 0.1);
  });

  it.each(["adam", "backprop"] as const)("learns exclusive or by %s", async (algorithm) => {
    const rows = [0, 1, 2, 3].map((n) => ({ a: n & 1, b: n >> 1, y: (n & 1) ^ (n >> 1) }));
    const { model, metrics } = await train({
      table: tableFromRows(rows),
      settings: { targets, algorithm, holdout: 0 },
    });
    expect(rows.map((row) => createPredictor(model).predict(row).prediction)).toEqual([0, 1, 1, 0]);
    expect(metrics).toBeNull();
  });

  it("reports backprop's RMS error", async () => {
    const settings = {
      ...multilabel,
      algorithm: "backprop",
      rate: 1e-12,
      epochs: 1,
      patience: 0,
    } as const;
    const { rmsError, model } = await train({ table, settings: { ...settings, holdout: 0 } });
    const { scores, truth } = (await judgeModel({ ...model, seen: [] }, table)).evaluation!;
    const squares = scores.reduce((sum, score, at) => sum + (score - truth[at]) ** 2, 0);
    expect(rmsError).toBeCloseTo(Math.sqrt(squares / scores.length), 5);
  });

  it("finds a rare class when balanced, and suggests it when not", async () => {
    const rare = drawTable(1500, (random) => {
      const y = random.next() < 0.05 ? "fault" : "fine";
      return { x: random.next() + random.next() + (y === "fault" ? 0.5 : 0), y };
    });
    const [plain, balanced] = await Promise.all(
      [false, true].map((balance) => train({ table: rare, settings: { targets, balance } })),
    );
    expect(warningsOf(plain).join()).toMatch(/"fault" is mostly missed.*--balance/);
    expect((balanced.metrics as ClassMetrics).classes[0].recall).toBeGreaterThan(0.5);
  });

  it("learns from rows that take turns in memory, and from blocks", async () => {
    const plan = makePlan({
      table: parcels(2000),
      settings: { ...classification, algorithm: "adam" },
    });
    const job = {
      dataset: plan.dataset,
      rows: plan.training,
      inputs: plan.inputs,
      validation: [{ held: plan.training.slice(0, 160), training: plan.training.slice(160) }],
      recipe: { ...(plan.decide(1600).recipe as NetworkJob["recipe"]), epochs: 30 },
    };
    const { course } = await fit(job, {
      control: new TrainingControl(),
      residentFloats: 16 * 200,
    });
    expect(course!.history.at(-1)!.validationLoss).toBeLessThan(0.3);

    const sample = { table: parcels(100), settings: { ...classification, epochs: 5 } };
    async function* blocks() {
      for (const seed of [1, 2, 3]) yield parcels(1000, seed);
    }
    const [alone, helped] = [
      await train(sample),
      await train({ ...sample, rest: { rowCount: 3000, blocks } }),
    ];
    expect(helped.history[4].trainingLoss).toBeLessThan(alone.history[4].trainingLoss / 2);
  });
});

it("finds the median that sorting gives", () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(NaN)), {
    maxLength: 40,
  });
  fc.assert(
    fc.property(values, (all) => {
      const sorted = Float64Array.from(all.filter((value) => !Number.isNaN(value))).sort();
      expect(medianOf(Float64Array.from(all), countTo(all.length))).toBe(
        sorted[sorted.length >> 1] ?? 0,
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

describe("splits", () => {
  it("stratifies, and fits scalers on training rows only", async () => {
    const skewed = drawTable(100, (random, row) => ({
      x: row === 99 ? 1e6 : random.next(),
      y: row % 10 === 0 ? "a" : "b",
    }));
    const random = await train({ table: skewed, settings: { targets, epochs: 1 } });
    expect((random.metrics as ClassMetrics).classes.map(({ support }) => support)).toEqual([2, 18]);
    const ordered = await train({
      table: skewed,
      settings: { targets, epochs: 1, split: "ordered" },
    });
    expect(ordered.evaluation!.rows).toEqual(countTo(20, 80));
    expect(ordered.model.inputs[0]).toMatchObject({ max: expect.closeTo(1, 0) });
  });

  it("judges each row once in folds, and saves a model of all rows", async () => {
    const brief = { ...classification, epochs: 2 };
    const folded = await train({ table, settings: { ...brief, folds: 4 } });
    expect(folded.evaluation!.rows.toSorted()).toEqual(countTo(300));
    const { model } = await train({ table, settings: { ...brief, holdout: 0 } });
    expect({ ...folded.model, training: 0 }).toEqual({ ...model, training: 0 });
  });

  it("counts a class that only the test has as missed", async () => {
    const test = tableFromRows([{ weight: 1, length: 1e9, carrier: "ship", size: "huge" }]);
    const { metrics, notices } = await train({
      table,
      test,
      settings: { ...classification, epochs: 1 },
    });
    expect(metrics).toMatchObject({ accuracy: 0, auc: null });
    expect(warningsOf({ notices }).join()).toMatch(/unseen category.*"huge" is not in training/);
  });
});

describe("columns", () => {
  const messy = drawTable(120, (random, row) => {
    const y = random.below(2);
    return {
      number: row + 1,
      code: `k${row * 7}`,
      day: new Date(Date.UTC(2024, 0, row + 1)),
      same: 5,
      empty: null,
      leak: y ? "paid" : "open",
      x: random.next(),
      y: row < 3 ? null : y,
    };
  });

  it("ignores identifiers and dates, and warns of leaks and rows left out", () => {
    const { task, inputs, notices } = previewTraining({ table: messy, settings: { targets } });
    expect({ task, inputs }).toEqual({ task: "classification", inputs: ["same", "leak", "x"] });
    const expected = [
      '"number"',
      '"code"',
      '"day"',
      '"empty"',
      "3 rows without a target",
      '"leak" alone',
    ];
    expect(warningsOf({ notices })).toEqual(
      expected.map((words) => expect.stringContaining(words)),
    );
  });

  it("keeps columns on request, and takes no notice of a constant one", async () => {
    const { model } = await train({ table: messy, settings: { targets, use: ["day"], epochs: 5 } });
    const { predict, typical } = createPredictor(model);
    expect(Object.keys(typical)).toContain("day");
    expect(predict({ ...typical, same: 900 })).toEqual(predict(typical));
  });

  it("finds labels in Mulan's XML and in MEKA's relation", () => {
    expect(
      labelsInXml(
        '<labels><label name="a &amp; b"><label name="c"/></label><!-- <label name="x"/> --></labels>',
      ),
    ).toEqual(["a & b", "c"]);
    const { targets: labels } = previewTraining({
      table: { ...table, relation: "parcels: -C -3" },
      settings: {},
    });
    expect(labels).toEqual(multilabel.labels);
  });
});

describe("refusals", () => {
  const oneClass = drawTable(30, (random) => ({ x: random.next(), y: "a" }));
  it.each<[TrainingSettings, RegExp, Table?]>([
    [{ targets }, /only one class, "a"/, oneClass],
    [
      { ...classification, folds: 10 },
      /8 rows are too few for 10 folds/,
      selectRows(table, countTo(8)),
    ],
    [{ ...classification, hidden: [100_000, 100_000] }, /too large for memory/],
    [{ targets: ["sise"] }, /Did you mean "size"/],
    [{}, /No column is chosen/],
    [{ ...classification, task: "regression" }, /needs numbers/],
    [{ ...classification, algorithm: "bpmll" }, /needs two labels/],
    [{ ...multilabel, decay: 0 }, /above 0 and at most 1/],
    [{ labels: ["heavy", "days"] }, /row 0: "days" must be 0 or 1/],
    [{ ...regression, rate: 1e30 }, /diverged.*Lower the rate/],
    [{ ...regression, rate: 1000, epochs: 5 }, /diverged.*Lower the rate/],
    [{ ...regression, cutoff: 0.3 }, /needs a target of classes/],
  ])("refuses %j", async (settings, message, data = table) => {
    await expect(train({ table: data, settings })).rejects.toThrow(message);
  });
});

describe("steering", () => {
  it("keeps the best epoch when it stops early", async () => {
    // Labels have no schedule, so a shorter training takes the same steps.
    const settings = { ...multilabel, algorithm: "adam", rate: 0.03, patience: 5 };
    const early = await train({ table, settings });
    const losses = early.history.map(({ validationLoss }) => validationLoss!);
    expect(early).toMatchObject({
      ending: "patience",
      bestEpoch: losses.indexOf(Math.min(...losses)) + 1,
    });
    const { model } = await train({ table, settings: { ...settings, epochs: early.bestEpoch } });
    const unrecorded = { training: 0, seen: 0 }; // these hold the settings
    expect({ ...model, ...unrecorded }).toEqual({ ...early.model, ...unrecorded });
  });

  it("pauses, changes the rate and stops", async () => {
    const control = new TrainingControl();
    const reports: TrainProgress[] = [];
    const settings = { ...classification, epochs: 1e9, patience: 0 };
    const running = train(
      { table, settings },
      { control, onProgress: (report) => reports.push(report) },
    );
    const epoch = () => reports.at(-1)?.epoch ?? 0;
    await expect.poll(epoch, { timeout: 20_000 }).toBeGreaterThan(0);
    control.pause();
    await new Promise((resolve) => setTimeout(resolve, 50));
    const paused = epoch();
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(epoch()).toBe(paused);
    control.setRate(0.5e-3);
    control.resume();
    await expect.poll(epoch, { timeout: 20_000 }).toBeGreaterThan(paused + 1);
    control.stop();
    const { ending, history } = await running;
    expect(ending).toBe("stopped");
    expect([history[0].rate, history.at(-1)!.rate]).toEqual([0.005, 0.0005]);
    expect(reports.flatMap(({ records }) => records)).toEqual(history);
  });

  it("goes on from a model", async () => {
    const settings = { ...classification, epochs: 10, patience: 0 };
    const first = await train({ table, settings });
    const second = await train({ table, settings, from: first.model });
    expect(second.history[0].trainingLoss).toBeLessThan(first.history[6].trainingLoss);
    expect(second.evaluation!.rows).toEqual(first.evaluation!.rows);
  });

  it("searches without looking at held-out rows", async () => {
    const settings = { ...classification, epochs: 4, rate: 1e-4, split: "ordered" } as const;
    const other = selectRows(
      table,
      countTo(300).map((row) => (row < 240 ? row : 240)),
    );
    const [one, two] = await Promise.all(
      [table, other].map((data) =>
        findSettings({ table: data, settings, seconds: 100, mostTrials: 6 }),
      ),
    );
    expect(one).toEqual(two);
    const losses = one.trials.map(({ validationLoss }) => validationLoss);
    expect(new Set(losses).size).toBe(6);
    expect(losses[0]).toBe(Math.min(...losses));
    const chosen = one.trials.find(({ number }) => number === one.chosen);
    expect(one.settings).toMatchObject(chosen.settings);
  });
});
