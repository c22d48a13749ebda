// What can be said of a row without its inputs: the usual answer, or in a series the last one.
import { clamp, countTo, sum } from "../../base";
import { classSizes, type Dataset, outputCount } from "../dataset/dataset";
import { spreadOf } from "../dataset/spread";
import { cheapestClass } from "../predict/decode";
import { type Evaluation, rowOf } from "./evaluation";
import { type Metrics, metricsOf, rowCosts } from "./metrics";

type Answers = NonNullable<Evaluation["baseline"]>;

/** Rows in time err alike, so an interval counts runs of them: at most this many. */
const MOST_RUNS = 20;

interface Learnt {
  dataset: Dataset;
  training: Int32Array;
}

/** An evaluation on `dataset` as a report needs it, beside a baseline that knows the `learnt` rows. */
export function withBaseline(evaluation: Evaluation, dataset: Dataset, learnt: Learnt): Evaluation {
  const { rows } = evaluation;
  const { groups, times } = dataset;
  const usual = usualScores(learnt, outputCount(dataset.goal));
  return {
    ...evaluation,
    baseline: dataset.previous
      ? lastAnswers(
          dataset,
          rows,
          usual,
          learnt.dataset.previous ? learnt : { dataset, training: rows },
        )
      : usualAnswers(dataset, rows.length, usual),
    groups: times ? runsOf(rows, times) : groups && rows.map((row) => groups[row]),
  };
}

function runsOf(rows: Int32Array, times: Int32Array): Int32Array {
  const places = rows.map((row) => times[row]);
  const [first, last] = [Math.min, Math.max].map((pick) => places.reduce((a, b) => pick(a, b)));
  const length = Math.ceil((last - first + 1) / Math.min(MOST_RUNS, Math.sqrt(rows.length)));
  return places.map((place) => place - ((place - first) % length));
}

/** The shares of the classes, or the means of the targets or labels. */
function usualScores({ dataset, training }: Learnt, width: number): number[] {
  const { goal, truth } = dataset;
  if (goal.task !== "classification")
    return goal.names.map((_, at) => spreadOf(truth, training, width, at).mean);
  const sizes = classSizes(dataset, training);
  return Array.from({ length: width }, (_, at) => (sizes[at] ?? 0) / training.length);
}

function usualAnswers({ goal }: Pick<Dataset, "goal">, count: number, usual: number[]): Answers {
  const scores = new Float64Array(count * usual.length).map((_, at) => usual[at % usual.length]);
  if (goal.task === "classification")
    return { scores, predicted: new Float64Array(count).fill(usual.indexOf(Math.max(...usual))) };
  return {
    scores,
    predicted: goal.task === "regression" ? scores : scores.map((score) => +(score > 0.5)),
  };
}

/** The answers of the nearest earlier rows that have one. The first of a series takes the second's. */
function neighbourAnswers({ goal, truth, previous }: Dataset, rows: Int32Array): Float64Array {
  const width = goal.names.length;
  const next = new Int32Array(previous!.length).fill(-1);
  previous!.forEach((before, row) => before >= 0 && (next[before] = row));
  return new Float64Array(rows.length * width).map((_, at) => {
    for (const links of [previous!, next]) {
      for (let row = links[rows[Math.floor(at / width)]]; row >= 0; row = links[row]) {
        const answer = truth[row * width + (at % width)];
        if (!Number.isNaN(answer)) return answer;
      }
    }
    return NaN;
  });
}

function lastAnswers(dataset: Dataset, rows: Int32Array, usual: number[], learnt: Learnt): Answers {
  const { task, names } = dataset.goal;
  const fallback = usualAnswers(dataset, rows.length, usual).predicted;
  const predicted = neighbourAnswers(dataset, rows).map((answer, at) =>
    Number.isNaN(answer) ? fallback[at] : answer,
  );
  if (task === "regression") return { predicted, scores: predicted };

  // An answer is kept as often as in training, and otherwise drawn afresh.
  const width = names.length;
  const before = neighbourAnswers(learnt.dataset, learnt.training);
  const { truth } = learnt.dataset;
  const changes = before.filter(
    (answer, at) =>
      answer !== truth[learnt.training[Math.floor(at / width)] * width + (at % width)],
  ).length;
  const byChance =
    (sum(usual.map((share) => share * (1 - share))) * (task === "multilabel" ? 2 : 1)) / width;
  const fresh = clamp((changes + 1) / (before.length + 1) / byChance, 0, 1);
  const scores = new Float64Array(rows.length * usual.length).map((_, at) => {
    const index = at % usual.length;
    const had =
      task === "multilabel" ? predicted[at] : +(predicted[Math.floor(at / usual.length)] === index);
    return fresh * usual[index] + (1 - fresh) * had;
  });
  return { predicted, scores };
}

/** The baseline's figures. Its cost is that of the cheapest answers that its scores allow. */
export function baselineMetrics(evaluation: Evaluation): Metrics {
  const { goal, truth, rows, costs } = evaluation;
  const width = outputCount(goal);
  // The first reports did not keep the baseline's answers.
  const own = { dataset: { goal, truth, columns: [] }, training: countTo(rows.length) };
  const answers =
    evaluation.baseline ?? usualAnswers(evaluation, rows.length, usualScores(own, width));
  const metrics = metricsOf({ ...evaluation, ...answers });
  if (!costs) return metrics;
  const predicted = truth.map((_, row) => cheapestClass(rowOf(answers.scores, row, width), costs));
  return { ...metrics, cost: sum(rowCosts({ ...evaluation, predicted })) / rows.length };
}
