import { clamp, countTo, sum } from "../../../base";
import { fitOutput } from "../../dataset/fitInputs";
import { valueColumns } from "../../dataset/modelData";
import type { ModelOutput } from "../../model/model";
import { isOver, Pacer } from "../../training/control";
import { type EpochRecord, ONE_STEP } from "../../training/course";
import { answersOf } from "../../training/heldLoss";
import type { Fit, FitJob, FitOptions } from "../kind";
import { designOf, limitsOf } from "./design";
import { type LinearBody, logistic, type Term } from "./effects";
import { minimise } from "./minimise";
import { type Examples, Problem } from "./problem";

export interface LinearSettings {
  /** The L2 penalty on standardised weights, against the summed loss. By default validation chooses. */
  penalty?: number;
}

type LinearJob = FitJob<LinearBody, LinearSettings>;

/** Penalties are tried from this many times the rows downward, each this many times weaker. */
const STRENGTH = 4;
const LEAST_PENALTY = 1e-5;
/** The search ends after this many penalties in a row that gain less than this share of the loss. */
const PATIENCE = 2;
const LEAST_GAIN = 2e-4;
/** Or at once when the loss has risen by this share. */
const CLEAR_RISE = 0.02;
/** Of the loss: enough to compare penalties, and enough for coefficients that are read. */
const TOLERANCE = { rough: 1e-3, final: 1e-11 };
/** The multiplications that one minimum may take, and the passes over the rows that this may mean. */
const WORK = { rough: 2e7, final: 3e8 };
const PASSES = { rough: [8, 300], final: [30, 300] } as const;

/** With too few rows to choose: scikit-learn's for classes, and nearly least squares for values. */
const unchosenPenalty = ({ task }: ModelOutput): number => (task === "regression" ? 1e-3 : 1);

/** Ridge or logistic regression. Outliers among the inputs are limited, unless that does worse. */
export async function fit(job: LinearJob, options: FitOptions): Promise<Fit<LinearBody>> {
  const { dataset, rows, inputs, validation } = job;
  const output = fitOutput(dataset, rows);
  const columns = valueColumns(inputs, dataset.columns);
  const limits = inputs.map(({ type }, at) =>
    type === "category" ? undefined : limitsOf(columns[at], rows),
  );
  const pacer = new Pacer(options.control);
  const records: EpochRecord[] = [];
  const pathWith = (limits: Term["limits"][]): Path =>
    new Path(job, output, designOf({ inputs, limits }, columns, rows), {
      ...options,
      pacer,
      records,
    });

  let path = pathWith(limits);
  await path.walk(job.recipe.penalty);
  if (limits.some(Boolean) && validation.length > 0 && !isOver(options)) {
    const unlimited = pathWith([]);
    await unlimited.walk(path.best.penalty);
    if (unlimited.best.loss < path.best.loss) path = unlimited;
  }
  const heldOutputs = path.heldOutputs();
  const body = await path.finish();
  const course = { ...ONE_STEP, ...(isOver(options) && { ending: "stopped" as const }) };
  return { body, output, heldOutputs, course, details: { penalty: path.best.penalty } };
}

/** Solves each split for ever weaker penalties, each time from the last solution. */
class Path {
  best: { penalty: number; loss: number; weights: Float64Array[] };
  private readonly examples: Examples;
  private readonly splits: { problem: Problem; held: Int32Array }[];
  private readonly isTwoClasses: boolean;
  private rowsSeen = 0;

  constructor(
    private readonly job: LinearJob,
    private readonly output: ModelOutput,
    private readonly design: ReturnType<typeof designOf>,
    private readonly options: FitOptions & { pacer: Pacer; records: EpochRecord[] },
  ) {
    const { dataset, rows, recipe, validation } = job;
    const answers = answersOf(job, output, rows);
    this.isTwoClasses = output.task === "classification" && answers.outputs === 2;
    // Two classes are one yes or no, as a label is.
    const asLabel = this.isTwoClasses && ({ task: "multilabel", outputs: 1 } as const);
    this.examples = { ...design, ...answers, ...asLabel };
    const places = new Int32Array(dataset.truth.length);
    rows.forEach((row, at) => (places[row] = at));
    const placed = (rows: Int32Array): Int32Array => rows.map((row) => places[row]);
    this.splits = validation.map(({ training, held }) => ({
      problem: new Problem(this.examples, placed(training)),
      held: placed(held),
    }));
    const weights = Array.from(
      { length: validation.length || 1 },
      () => new Float64Array(design.unitCount * this.examples.outputs),
    );
    this.best = { penalty: recipe.penalty ?? unchosenPenalty(output), loss: Infinity, weights };
  }

  async walk(only?: number): Promise<void> {
    if (this.splits.length === 0) return;
    const { length } = this.job.rows;
    const penalties = [only ?? STRENGTH * length];
    for (let next; only === undefined && (next = penalties.at(-1)! / STRENGTH) > LEAST_PENALTY;) {
      penalties.push(next);
    }
    const weights = this.best.weights.map((own) => own.slice());
    let stale = 0;
    for (const [index, penalty] of penalties.entries()) {
      for (const [at, { problem }] of this.splits.entries()) {
        await this.solve(problem, weights[at], penalty, "rough");
      }
      const loss = this.meanLoss(weights, ({ held }) => held);
      stale = loss < this.best.loss * (1 - LEAST_GAIN) ? 0 : stale + 1;
      if (loss > this.best.loss * (1 + CLEAR_RISE)) stale = PATIENCE;
      if (loss < this.best.loss) {
        this.best = { penalty, loss, weights: weights.map((own) => own.slice()) };
      }
      this.report(weights, loss, penalties.length - index - 1);
      // Under a strong penalty, rare categories and small differences have not begun to count.
      if (isOver(this.options) || (stale >= PATIENCE && penalty < length / 20)) return;
    }
  }

  heldOutputs(): Float64Array | undefined {
    if (this.splits.length === 0) return undefined;
    const sums = Float64Array.from(
      this.splits.flatMap(({ problem, held }, at) => [
        ...problem.sums(this.best.weights[at], held),
      ]),
    );
    return this.output.task === "multilabel" ? sums.map(logistic) : this.widened(sums);
  }

  /** The body for the best penalty, on all rows. */
  async finish(): Promise<LinearBody> {
    const weights = this.best.weights[0].slice();
    const problem = new Problem(this.examples, countTo(this.job.rows.length));
    await this.solve(problem, weights, this.best.penalty, "final");
    return this.design.bodyOf(this.widened(weights));
  }

  /** Of two classes, the first has sums of 0. */
  private widened(values: Float64Array): Float64Array {
    if (!this.isTwoClasses) return values;
    return new Float64Array(2 * values.length).map((_, at) => (at % 2 ? values[at >> 1] : 0));
  }

  private async solve(
    problem: Problem,
    weights: Float64Array,
    penalty: number,
    aim: keyof typeof TOLERANCE,
  ): Promise<void> {
    const { width, outputs } = this.examples;
    const { pacer } = this.options;
    const [fewest, most] = PASSES[aim];
    let passes = clamp(WORK[aim] / (problem.rows.length * width * outputs), fewest, most);
    const steps = minimise(problem, weights, penalty, TOLERANCE[aim]);
    while (!isOver(this.options) && !steps.next().done && passes-- > 0) {
      this.rowsSeen += problem.rows.length;
      if (pacer.isDue) await pacer.breathe();
    }
  }

  private meanLoss(
    weights: Float64Array[],
    rowsOf: (split: Path["splits"][0]) => Int32Array,
  ): number {
    const splits = this.splits.slice(0, weights.length);
    const losses = splits.map((split, at) => split.problem.loss(weights[at], rowsOf(split)));
    return sum(losses) / sum(splits.map((split) => rowsOf(split).length));
  }

  private report(weights: Float64Array[], validationLoss: number, left: number): void {
    const { onProgress, records, pacer } = this.options;
    if (!onProgress) return;
    const trainingLoss = this.meanLoss([weights[0]], ({ problem }) => problem.rows);
    const epoch = records.length + 1;
    records.push({ epoch, trainingLoss, validationLoss, rate: 0 });
    onProgress({
      epoch,
      epochs: epoch + left,
      records: records.slice(-1),
      rowsPerSecond: this.rowsSeen / pacer.seconds,
      secondsLeft: (left * pacer.seconds) / epoch,
    });
  }
}
