import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import type { Goal } from "../../../core/learning/dataset/dataset";
import { curveOf, metricsOf, rankingMetrics } from "../../../core/learning/evaluation/metrics";
import { type Evaluation, rowsInCell } from "../../../core/learning/evaluation/evaluation";
import {
  bestThreshold,
  fitThreshold,
} from "../../../core/learning/kinds/network/training/labelThreshold";
import { lacks, PYTHON } from "../../support/peers";

const flat = (rows: number[][]) => Float64Array.from(rows.flat());

function evaluation(
  goal: Goal,
  truth: number[][],
  predicted: number[][],
  scores: number[][],
): Evaluation {
  return {
    goal,
    rows: countTo(truth.length, 10),
    truth: flat(truth),
    predicted: flat(predicted),
    scores: flat(scores),
  };
}

it("ranks labels as worked by hand, leaving out rows with all labels or none", () => {
  const truth = flat([
    [1, 0, 0],
    [0, 0, 1],
    [1, 1, 1],
    [0, 0, 0],
  ]);
  const scores = flat([
    [0.75, 0.5, 1],
    [1, 0.2, 0.1],
    [1, 2, 3],
    [1, 2, 3],
  ]);
  expect(rankingMetrics(truth, scores, 3)).toEqual({
    coverage: 1.5,
    averagePrecision: expect.closeTo(5 / 12, 12),
    rankingLoss: 0.75,
    oneError: 1,
  });
});

it("gives ties the worst rank", () => {
  expect(rankingMetrics(flat([[1, 0]]), flat([[0.5, 0.5]]), 2)).toEqual({
    coverage: 1,
    averagePrecision: 0.5,
    rankingLoss: 1,
    oneError: 1,
  });
});

it("draws curves and opens confusion cells", () => {
  const goal: Goal = { task: "classification", names: ["y"], classes: ["no", "yes"] };
  const scores = [0.9, 0.6, 0.6, 0.1].map((yes) => [1 - yes, yes]);
  const four = evaluation(goal, [[1], [0], [1], [0]], [[1], [1], [1], [0]], scores);
  expect(curveOf(four, 1)).toEqual([
    { cutoff: 0.9, recall: 0.5, falsePositiveRate: 0, precision: 1 },
    { cutoff: 0.6, recall: 1, falsePositiveRate: 0.5, precision: 2 / 3 },
    { cutoff: 0.1, recall: 1, falsePositiveRate: 1, precision: 0.5 },
  ]);
  expect(metricsOf(four)).toMatchObject({
    auc: 0.875,
    confusion: [
      [1, 1],
      [0, 2],
    ],
  });
  expect([...rowsInCell(four, 0, 1)]).toEqual([11]);
});

it("fits the label threshold to the best one of each row", () => {
  expect(bestThreshold([0.8, -0.4, 0.2, -0.6], [1, 0, 1, 0])).toBeCloseTo(-0.1, 12);
  const random = new Random(3);
  const scores = Array.from({ length: 200 }, () => [random.between(0, 1), random.between(-1, 0)]);
  const [first, second, bias] = fitThreshold(flat(scores), flat(scores.map(() => [1, 0])), 2);
  expect([first, second, bias]).toEqual([0.5, 0.5, 0].map((value) => expect.closeTo(value, 1.5)));
});

it.skipIf(lacks("python"))("agrees with scikit-learn, ties included", () => {
  const random = new Random(5);
  const matrix = (width: number, draw: () => number) =>
    Array.from({ length: 150 }, () => Array.from({ length: width }, draw));
  const names = ["a", "b", "c", "d"];
  const shares = matrix(4, () => 1 + random.below(4)).map((row) =>
    row.map((x) => x / row.reduce((a, b) => a + b)),
  );
  const draws = (width: number, count: number) => ({
    truth: matrix(width, () => random.below(count)),
    predicted: matrix(width, () => random.below(count)),
    scores: shares,
  });
  const cases: ({ goal: Goal } & ReturnType<typeof draws>)[] = [
    { goal: { task: "classification", names: ["y"], classes: names }, ...draws(1, 4) },
    { goal: { task: "regression", names }, ...draws(4, 1000) },
    { goal: { task: "multilabel", names }, ...draws(4, 2) },
  ];
  const input = JSON.stringify(cases.map(({ goal, ...rest }) => ({ task: goal.task, ...rest })));
  const answers: Record<string, number>[] = JSON.parse(
    execFileSync(PYTHON, [`${import.meta.dirname}/sklearnMetrics.py`], { input, encoding: "utf8" }),
  );
  cases.forEach(({ goal, truth, predicted, scores }, index) => {
    const close = Object.entries(answers[index]).map(([name, value]) => [
      name,
      expect.closeTo(value, 9),
    ]);
    expect(metricsOf(evaluation(goal, truth, predicted, scores))).toMatchObject(
      Object.fromEntries(close),
    );
  });
});
