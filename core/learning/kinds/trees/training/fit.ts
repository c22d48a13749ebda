// The model learns from every row, in step with scouts that each hold some rows out, and keeps as
// many trees as served the scouts best. A table with rows to spare makes do with its one scout.
import { clamp, Random, ReckonError, sum } from "../../../../base";
import { outputCount } from "../../../dataset/dataset";
import { fitOutput } from "../../../dataset/fitInputs";
import { valueColumns } from "../../../dataset/modelData";
import type { Split } from "../../../dataset/splits";
import { Arena } from "../../../kernels/arena";
import { isOver, Pacer } from "../../../training/control";
import type { Course, Ending, EpochRecord } from "../../../training/course";
import type { Fit, FitJob, FitOptions } from "../../kind";
import { Boosters } from "../kernels/kernels";
import type { TreesBody } from "../nodes";
import { describeSize, type TreesSettings } from "../settings";
import { categoryFeatures, type Feature, plainFeatures } from "./features";
import { type Lesson, Pupil } from "./pupil";
import { targetsOf } from "./targets";

type Job = FitJob<TreesBody, TreesSettings>;

const ROWS_TO_SPARE = 100_000;
/** From this many rows on, one round is worth sharing among threads. */
const SHARED_ROWS = 30_000;
/** Between two looks at the losses lie about this many additions to histograms. */
const STEP_WORK = 3_000_000;
const MOST_STEP = 16;
/** Training ends when trees that add up to this much, and this share more of them, gain too little. */
const PATIENCE = 3;
const PATIENCE_SHARE = 0.15;
const LEAST_GAIN = 0.004;
/** A training that is over sooner would not see its threads start. */
const LONE_SECONDS = 0.03;

export async function fit(job: Job, options: FitOptions): Promise<Fit<TreesBody>> {
  const { dataset, rows, validation, recipe, inputs } = job;
  const pacer = new Pacer(options.control);
  const output = fitOutput(dataset, rows);
  const targets = targetsOf(dataset, rows, output, recipe.balance);
  const isScoutEnough = validation.length === 1 && rows.length >= ROWS_TO_SPARE;
  const splits = isScoutEnough
    ? validation
    : [{ training: rows, held: new Int32Array(0) }, ...validation];
  const work = (rows.length + 30 * recipe.leaves) * inputs.length * targets.count * splits.length;
  const step = clamp(Math.floor(STEP_WORK / work), 1, MOST_STEP);
  const arena = Arena.take("Use fewer leaves, bins or input columns.");
  const boosters = new Boosters(arena, splits.length);
  try {
    const lesson = { boosters, targets, recipe, inputCount: inputs.length, step };
    const pupils = await enrol(job, lesson, splits, pacer);
    const course = await new Rounds(lesson, pupils, pacer, options).run();
    const width = outputCount(dataset.goal);
    const heldOutputs = new Float64Array(width * sum(splits.map(({ held }) => held.length)));
    pupils.reduce((at, pupil) => {
      pupil.writeHeldOutputs(heldOutputs.subarray(at), width);
      return at + width * pupil.split.held.length;
    }, 0);
    const body = pupils[0].body(course.bestEpoch);
    const details = { structure: describeSize(body.trees.length, recipe) };
    return { body, output, heldOutputs, course, details };
  } finally {
    boosters.close();
  }
}

async function enrol(job: Job, lesson: Lesson, splits: Split[], pacer: Pacer): Promise<Pupil[]> {
  const { dataset, rows, inputs, recipe } = job;
  const values = valueColumns(inputs, dataset.columns);
  const random = new Random(recipe.seed);
  const plain: Feature[] = [];
  for (const [index, column] of values.entries()) {
    if (pacer.isDue) await pacer.breathe();
    plain.push(...plainFeatures(inputs[index], index, column, rows));
  }
  const pupils: Pupil[] = [];
  for (const split of splits) {
    const features = [...plain];
    for (const [index, input] of inputs.entries()) {
      if (pacer.isDue) await pacer.breathe();
      if (input.type !== "category") continue;
      features.push(
        ...categoryFeatures(input, index, values[index], split, lesson.targets, random),
      );
    }
    pupils.push(new Pupil(lesson, split, features, random.below(2 ** 31)));
  }
  return pupils;
}

/** Runs the rounds of one training. The first pupil is the model. */
class Rounds {
  private readonly history: EpochRecord[] = [];
  private best = { round: 0, loss: Infinity };
  private lastGain = this.best;
  private reported = 0;

  constructor(
    private readonly lesson: Lesson,
    private readonly pupils: Pupil[],
    private readonly pacer: Pacer,
    private readonly options: FitOptions,
  ) {}

  async run(): Promise<Course> {
    const { lesson, pupils, pacer, history } = this;
    const sharesRounds = pupils[0].split.training.length >= SHARED_ROWS;
    let recruit = sharesRounds || pupils.length > 1 ? this.options.recruit : undefined;
    let ending: Ending | undefined;
    while (!ending) {
      if (recruit && pacer.seconds > LONE_SECONDS) {
        recruit(lesson.boosters.invite());
        recruit = undefined;
      }
      const count = Math.min(lesson.step, lesson.recipe.trees - history.length);
      lesson.boosters.boost(count, sharesRounds);
      for (let round = 0; round < count && !ending; round++) ending = this.judge(round);
      if (pacer.isDue) {
        this.report();
        await pacer.breathe();
      }
      if (isOver(this.options)) ending ??= "stopped";
    }
    this.report();
    if (this.best.round === 0) throw this.divergence();
    return { history, bestEpoch: this.best.round, ending, rowsPerSecond: this.rowsPerSecond };
  }

  private judge(index: number): Ending | undefined {
    const { pupils, history } = this;
    const { recipe, targets } = this.lesson;
    const round = history.length + 1;
    const heldWeight = sum(pupils.map(({ weights }) => weights.held));
    const heldLoss = sum(pupils.map((pupil) => pupil.lossesAt(index)[1]));
    const validationLoss = heldWeight > 0 ? (targets.lossScale * heldLoss) / heldWeight : null;
    const trainingLoss =
      (targets.lossScale * pupils[0].lossesAt(index)[0]) / pupils[0].weights.training;
    if (!Number.isFinite(trainingLoss + heldLoss)) return "diverged";
    history.push({ epoch: round, trainingLoss, validationLoss, rate: recipe.shrinkage });
    pupils[0].keepTree(index);
    if (validationLoss === null || validationLoss < this.best.loss) {
      this.best = { round, loss: validationLoss ?? trainingLoss };
      for (const pupil of pupils) pupil.keepHeldScores(index);
    }
    if (validationLoss === null || validationLoss < this.lastGain.loss * (1 - LEAST_GAIN)) {
      this.lastGain = this.best;
    }
    if (round === recipe.trees) return "finished";
    const patience = PATIENCE / recipe.shrinkage + PATIENCE_SHARE * this.lastGain.round;
    const waited = round - this.lastGain.round;
    return waited >= patience ? "patience" : undefined;
  }

  private get rowsPerSecond(): number {
    return (this.history.length * this.pupils[0].split.training.length) / this.pacer.seconds;
  }

  private report(): void {
    const { history, rowsPerSecond } = this;
    const epoch = history.length;
    const epochs = this.lesson.recipe.trees;
    const records = history.slice(this.reported);
    this.reported = epoch;
    const secondsLeft = (this.pacer.seconds * (epochs - epoch)) / Math.max(1, epoch);
    this.options.onProgress?.({ epoch, epochs, records, rowsPerSecond, secondsLeft });
  }

  private divergence(): ReckonError {
    return new ReckonError("Training diverged: the loss of the first tree is not a number.", {
      code: "diverged",
    });
  }
}
