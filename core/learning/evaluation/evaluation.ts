import { type Dataset, type Goal, outputCount, truthAt } from "../dataset/dataset";
import { type ClassOutput, type Model, type ModelOutput, scoreNames } from "../model/model";
import { chooseClass, labelThreshold, toScores } from "../predict/decode";
import type { Forward } from "../predict/predictor";
import { Pacer } from "../training/control";

/** A model's answers for some rows, beside the right ones. Plain data. */
export interface Evaluation {
  goal: Goal;
  /** Row numbers in the table that was scored. */
  rows: Int32Array;
  /** For each row and each of the goal's names: a class's position, a value, or 0 or 1. */
  truth: Float64Array;
  /** Laid out as `truth`. */
  predicted: Float64Array;
  /** For each row, a score for each of the goal's classes, targets or labels. */
  scores: Float64Array;
  /** What mistakes cost, if the model decides by that. */
  costs?: ClassOutput["costs"];
  /** In a report: the baseline's answers for the same rows. */
  baseline?: Pick<Evaluation, "predicted" | "scores">;
  /** In a report: rows with the same number here do not err independently. */
  groups?: Int32Array;
}

/** `scores` are the model's. Classes that only the dataset knows get a score of 0. */
export function evaluate(
  dataset: Dataset,
  rows: Int32Array,
  output: ModelOutput,
  scores: Float64Array,
): Evaluation {
  const { goal } = dataset;
  const given = scoreNames(output).length;
  const width = outputCount(goal);
  let widened = scores;
  if (width > given) {
    widened = new Float64Array(rows.length * width);
    for (let row = 0; row < rows.length; row++) widened.set(rowOf(scores, row, given), row * width);
  }
  const predicted = decide(output, scores);
  return {
    goal,
    rows,
    truth: truthAt(dataset, rows),
    predicted,
    scores: widened,
    costs: costsOf(output),
  };
}

const costsOf = (output: ModelOutput): Evaluation["costs"] =>
  output.task === "classification" ? output.costs : undefined;

/** The same scores, under another cut-off or other costs. */
export function redecided(evaluation: Evaluation, output: ModelOutput): Evaluation {
  const predicted = decide(output, evaluation.scores, outputCount(evaluation.goal));
  return { ...evaluation, predicted, costs: costsOf(output) };
}

export function rowOf(matrix: Float64Array, row: number, width: number): Float64Array {
  return matrix.subarray(row * width, (row + 1) * width);
}

export function columnIn(matrix: Float64Array, column: number, width: number): Float64Array {
  return new Float64Array(matrix.length / width).map((_, row) => matrix[row * width + column]);
}

/** What `output` predicts from rows of `width` scores. */
export function decide(
  output: ModelOutput,
  scores: Float64Array,
  width = scoreNames(output).length,
): Float64Array {
  if (output.task === "regression") return scores;
  const perRow = new Float64Array(scores.length / width);
  if (output.task === "classification") {
    return perRow.map((_, row) => chooseClass(rowOf(scores, row, width), output));
  }
  const least = perRow.map((_, row) => labelThreshold(rowOf(scores, row, width), output.threshold));
  return scores.map((score, at) => Number(score > least[Math.floor(at / width)]));
}

export function joinEvaluations(parts: readonly Evaluation[]): Evaluation {
  const join = (read: (part: Evaluation) => ArrayLike<number>): Float64Array => {
    const joined = new Float64Array(parts.reduce((sum, part) => sum + read(part).length, 0));
    parts.reduce((at, part) => (joined.set(read(part), at), at + read(part).length), 0);
    return joined;
  };
  const [first] = parts;
  return {
    ...first,
    rows: Int32Array.from(join(({ rows }) => rows)),
    truth: join(({ truth }) => truth),
    predicted: join(({ predicted }) => predicted),
    scores: join(({ scores }) => scores),
    baseline: first.baseline && {
      predicted: join(({ baseline }) => baseline!.predicted),
      scores: join(({ baseline }) => baseline!.scores),
    },
    groups: first.groups && Int32Array.from(join(({ groups }) => groups!)),
  };
}

/** The evaluation of some of its rows, given by their positions. */
export function partOf(evaluation: Evaluation, positions: Int32Array): Evaluation {
  const { rows, truth, predicted, scores, baseline, groups } = evaluation;
  const pick = (matrix: Float64Array): Float64Array => {
    const width = matrix.length / rows.length;
    return new Float64Array(positions.length * width).map(
      (_, at) => matrix[positions[Math.floor(at / width)] * width + (at % width)],
    );
  };
  return {
    ...evaluation,
    rows: positions.map((at) => rows[at]),
    truth: pick(truth),
    predicted: pick(predicted),
    scores: pick(scores),
    baseline: baseline && { predicted: pick(baseline.predicted), scores: pick(baseline.scores) },
    groups: groups && positions.map((at) => groups[at]),
  };
}

/** The row numbers behind one cell of the confusion matrix. */
export function rowsInCell(evaluation: Evaluation, actual: number, predicted: number): Int32Array {
  return evaluation.rows.filter(
    (_, at) => evaluation.truth[at] === actual && evaluation.predicted[at] === predicted,
  );
}

const PLAIN_CAPACITY = 64;

/** Gives a body's outputs for a block of rows at a time. */
export interface Scorer {
  /** The most rows in a block. */
  capacity: number;
  /** Returns a function from a position in `rows` to its outputs, which last until the next call. */
  run(rows: Int32Array, columns: readonly Float64Array[]): (at: number) => ArrayLike<number>;
  close?(): void;
}

/** Scores one row after another, with `forward`. */
export function plainScorer({ inputs }: Model, forward: Forward): Scorer {
  const values = new Float64Array(inputs.length);
  return {
    capacity: PLAIN_CAPACITY,
    run: (rows, columns) => (at) => {
      for (let index = 0; index < values.length; index++) values[index] = columns[index][rows[at]];
      return forward(values);
    },
  };
}

/** A row of scores for each of `rows`. The thread's event loop runs meanwhile. */
export async function scoreWith(
  scorer: Scorer,
  output: ModelOutput,
  columns: readonly Float64Array[],
  rows: Int32Array,
  {
    pacer = new Pacer(),
    onProgress,
  }: { pacer?: Pacer; onProgress?: (rowsDone: number) => void } = {},
): Promise<Float64Array> {
  const width = scoreNames(output).length;
  const scores = new Float64Array(rows.length * width);
  for (let first = 0; first < rows.length; first += scorer.capacity) {
    if (pacer.isDue) {
      onProgress?.(first);
      await pacer.breathe();
    }
    const block = rows.subarray(first, first + scorer.capacity);
    const outputsAt = scorer.run(block, columns);
    for (let at = 0; at < block.length; at++) {
      scores.set(toScores(output, outputsAt(at)), (first + at) * width);
    }
  }
  return scores;
}
