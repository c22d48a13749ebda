import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { findColumn } from "../../../core/data/columns";
import { selectRows } from "../../../core/data/rows";
import type { Goal } from "../../../core/learning/dataset/dataset";
import { type Evaluation, partOf } from "../../../core/learning/evaluation/evaluation";
import { breakDown, findingsOf } from "../../../core/learning/evaluation/findings";
import { metricsOf } from "../../../core/learning/evaluation/metrics";
import { readyModel } from "../../../core/learning/model/answers";
import { withCutoff } from "../../../core/learning/model/cutoff";
import type { ClassOutput, Model } from "../../../core/learning/model/model";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { figuresOf, valueOfFigure } from "../../../core/learning/wording/figures";
import { setCutoff } from "../../../core/usecases/examineModel";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { reportModel } from "../../../core/usecases/reportModel";
import { startRulesFor } from "../../../core/usecases/rulesFromTable";
import { runRules } from "../../../core/usecases/runRules";
import { train } from "../../../core/usecases/train";
import { drawTable, PARCEL_TASKS, parcels } from "../../support/networks";

/** Scores that are true probabilities, or values with noise. */
function drawn(goal: Goal, count: number): Evaluation {
  const random = new Random(5);
  const chances = new Float64Array(count * goal.names.length).map(() => random.next());
  const rows = countTo(count);
  if (goal.task === "regression") {
    const truth = chances.map((value) => value + random.between(-0.3, 0.3));
    return { goal, rows, truth, predicted: chances, scores: chances };
  }
  const truth = chances.map((chance) => +(random.next() < chance));
  const predicted = chances.map(Math.round);
  if (goal.task === "multilabel") return { goal, rows, truth, predicted, scores: chances };
  const scores = Float64Array.from([...chances].flatMap((chance) => [1 - chance, chance]));
  return { goal, rows, truth, predicted, scores, costs: [[1, 0, 5]] };
}
const classes: Goal = { task: "classification", names: ["y"], classes: ["no", "yes"] };

describe("intervals", () => {
  it("of a cost do not go below the least that a row can cost", () => {
    const few = drawn(classes, 8);
    const predicted = few.truth.map((actual, row) => (row === 0 ? 1 - actual : actual));
    expect(findingsOf({ ...few, predicted }).intervals.cost![0]).toBe(0);
  });

  it.each<Goal>([
    classes,
    { task: "regression", names: ["a", "b"] },
    { task: "multilabel", names: ["a", "b", "c"] },
  ])("of $task are as wide as the jackknife's", (goal) => {
    const evaluation = drawn(goal, 150);
    const { metrics, intervals } = findingsOf(evaluation);
    const without = Array.from(evaluation.rows, (row) =>
      metricsOf(
        partOf(
          evaluation,
          evaluation.rows.filter((other) => other !== row),
        ),
      ),
    );
    for (const { key } of figuresOf(metrics)) {
      const value = valueOfFigure(key, metrics)!;
      const error = Math.hypot(...without.map((each) => valueOfFigure(key, each)! - value));
      const [low, high] = intervals[key]!;
      expect([key, low < value && value < high]).toEqual([key, true]);
      expect(Math.abs((high - low) / (2 * 1.96 * error) - 1), key).toBeLessThan(0.07);
    }
  });

  it("do not shrink with copies of the rows, or to nothing for a perfect score", () => {
    const once = drawn(classes, 100);
    const groups = countTo(400).map((at) => at % 100);
    const [low, high] = findingsOf(once).intervals.accuracy!;
    expect(findingsOf({ ...partOf(once, groups), groups }).intervals.accuracy).toEqual([
      expect.closeTo(low, 9),
      expect.closeTo(high, 9),
    ]);
    // Wilson's interval for 100 of 100.
    const { accuracy } = findingsOf({ ...once, predicted: once.truth }).intervals;
    expect(accuracy).toEqual([expect.closeTo(0.963, 3), expect.closeTo(1, 9)]);
  });
});

it("finds true probabilities reliable, and overconfident ones worse than the baseline", () => {
  const evaluation = drawn(classes, 4000);
  const { reliability, worseThanBaseline } = findingsOf(evaluation);
  expect(reliability!.bins.map(({ rows }) => rows)).toEqual(new Array(10).fill(400));
  for (const { score, actual } of reliability!.bins)
    expect(Math.abs(score - actual)).toBeLessThan(0.07);
  expect(worseThanBaseline).not.toContain("logLoss");
  const scores = evaluation.scores.map((score) => (score > 0.5 ? 0.999 : 0.001));
  expect(findingsOf({ ...evaluation, scores }).worseThanBaseline).toContain("logLoss");
});

it("breaks figures down by categories, by ranges and by gaps", () => {
  const table = drawTable(100, (_, row) => ({ side: row < 10 ? null : "lr"[row % 2], age: row }));
  const evaluation = drawn(classes, 100);
  const predicted = evaluation.truth.map((actual, row) => (row % 2 ? actual : 1 - actual));
  const partsBy = (name: string): unknown[] =>
    breakDown({ ...evaluation, predicted }, findColumn(table, name)).parts.map(
      ({ value, rows, metrics }) => [value, rows, metrics.accuracy],
    );
  expect(partsBy("side")).toEqual([
    ["l", 45, 0],
    ["r", 45, 1],
    [null, 10, 0.5],
  ]);
  expect(partsBy("age")).toEqual(
    [0, 20, 40, 60, 80].map((age) => [`${age} to ${age + 19}`, 20, 0.5]),
  );
});

describe("costs", async () => {
  const table = drawTable(400, (random) => {
    const risk = random.next();
    return { risk, y: random.next() < 0.6 * risk ? "bad" : "good" };
  });
  const settings = { targets: ["y"], algorithm: "linear", costs: ["bad:good=5"] };
  const result = await train({ table, settings });
  const model = parseModel(serialiseModel(result.model));

  it("set the cut-off at 1 in 6, and are reported beside the cheapest constant answer", async () => {
    for (const { prediction, scores } of predictionsOf(
      model.output,
      (await predictTable(model, table)).scores,
    ))
      expect(prediction).toBe(scores.bad >= 1 / 6 ? "bad" : "good");
    const [[caught, missed], [refused, passed]] =
      "confusion" in result.metrics! ? result.metrics.confusion : [];
    expect(result.metrics).toMatchObject({ cost: (5 * missed + refused) / 80 });
    expect(5 * (caught + missed)).toBeGreaterThan(refused + passed);
    expect(result.baseline).toMatchObject({ cost: (refused + passed) / 80 });
    const { page } = await reportModel({ name: "m", model, table, by: ["risk"] });
    expect(page).toMatch(
      /Worse than the baseline.*By risk.*Reliability.*5 for bad predicted as good/s,
    );
  });

  it("name classes that hold colons and equals signs, or are refused", () => {
    const output = { ...model.output, classes: ["a:b", "x=1", "a", "b:a"] } as ClassOutput;
    const read = (...costs: string[]) => (withCutoff(output, { costs }) as ClassOutput).costs;
    expect(read("a:b:x=1=2.5", "x=1:a=0")).toEqual([
      [0, 1, 2.5],
      [1, 2, 0],
    ]);
    expect(() => read("a:b:a=1")).toThrow("more than one pair");
    expect(() => read("a:c=1")).toThrow('no class "c"');
    expect(() => read("a:x=1=")).toThrow("cannot be read");
    expect(() => read("a:x=1=1", "a:x=1=2")).toThrow("two costs");
  });

  it("are followed by a new ruleset, as a cut-off and a learnt threshold are", async () => {
    const some = selectRows(parcels(), countTo(60));
    const labels = await train({
      table: some,
      settings: { ...PARCEL_TASKS.multilabel, algorithm: "bpmll", epochs: 5 },
    });
    const cases: [Model, typeof table, string][] = [
      [model, table, "bad"],
      [setCutoff(model, { positive: "bad", cutoff: 0.2 }), table, "bad"],
      [labels.model, some, "heavy"],
    ];
    for (const [used, rows, watched] of cases) {
      const source = startRulesFor("r", rows, { name: "m", model: used });
      const run = runRules({ source, models: new Map([["m", readyModel(used)]]), rows });
      const answers = predictionsOf(used.output, (await predictTable(used, rows)).scores);
      expect(run.rows!.map(({ decision }) => decision === "yes")).toEqual(
        [...answers].map(({ prediction }) => [prediction].flat().includes(watched)),
      );
    }
  });
});
