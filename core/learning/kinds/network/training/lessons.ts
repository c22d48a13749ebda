import { countTo, type Random } from "../../../../base";
import { answeredRows, balancedWeights, type Dataset, outputCount } from "../../../dataset/dataset";
import { valueColumns } from "../../../dataset/modelData";
import type { Split } from "../../../dataset/splits";
import type { Model } from "../../../model/model";
import type { Overflow, Recipe } from "../../kind";
import { type Examples, pitchOf } from "../kernels/examples";
import { exampleWidth, Workspace, writeExamples } from "../kernels/workspace";
import type { NetworkModel } from "../layers";
import type { NetworkSettings } from "../settings";
import { lossOf, TRAINERS } from "../trainers";
import { Learner } from "./learner";

/** The most floats of encoded rows that are held at once. */
const RESIDENT_FLOATS = 250_000_000;
/** Rows are encoded in steps of about this many floats, so that the thread can breathe. */
const LOADED_FLOATS = 2_000_000;
const SAMPLED_ROWS = 256;
/** A table of this many rows can spare those that it holds out. */
const MANY_ROWS = 30_000;

/** A learner with its slots. */
interface Pupil {
  learner: Learner;
  training: Int32Array;
  held: Int32Array;
  /** The rows of an epoch, and those that it has been shown in all. */
  rowCount: number;
  seen: number;
}

interface LessonOptions {
  model: NetworkModel;
  /** What a scout starts from: the same but for its weights. */
  scout(): NetworkModel;
  dataset: Dataset;
  rows: Int32Array;
  validation: Split[];
  isCompared?: boolean;
  recipe: Recipe<NetworkSettings>;
  random: Random;
  overflow?: Overflow;
  residentFloats?: number;
}

/** The networks of one training and the rows that each is shown. The first pupil is the model. */
export class Lessons {
  readonly workspace: Workspace;
  readonly pupils: Pupil[];
  /** The model's training rows. */
  readonly rowCount: number;
  /** A few slots from all over the resident rows. */
  readonly sample: Int32Array;
  private readonly resident: Int32Array;
  /** Rows that did not fit, which take turns in the slots after the resident ones. */
  private readonly waiting: Int32Array;
  private readonly values = new WeakMap<Dataset, Float64Array[]>();
  private readonly loadSize: number;
  private readonly classWeights: number[] | undefined;

  constructor(private readonly options: LessonOptions) {
    const { model, dataset, recipe, overflow, residentFloats = RESIDENT_FLOATS } = options;
    const rows = learnableRows(model, dataset, options.rows);
    const pitch = pitchOf(exampleWidth(model)) + pitchOf(outputCount(dataset.goal));
    const room = Math.floor(residentFloats / pitch);
    const isWhole = rows.length <= room && !overflow;
    const holdsRows = recipe.patience > 0 || options.isCompared;
    const validation = (holdsRows ? options.validation : []).map((split) => ({
      training: learnableRows(model, dataset, split.training),
      held: learnableRows(model, dataset, split.held),
    }));
    const { main, scouts } = castSplits(rows, validation, isWhole);
    const ordered = new Int32Array(main.held.length + main.training.length);
    ordered.set(main.held);
    ordered.set(main.training, main.held.length);
    if (rows.length > room) options.random.shuffle(ordered.subarray(main.held.length));
    this.resident = ordered.subarray(0, Math.max(room, main.held.length));
    this.waiting = ordered.subarray(this.resident.length);
    const sampled = Math.min(SAMPLED_ROWS, this.resident.length);
    this.sample = countTo(sampled).map((at) => (at * this.resident.length) / sampled);
    this.rowCount = main.training.length + (overflow?.rowCount ?? 0);
    this.loadSize = recipe.batch * Math.ceil(Math.min(LOADED_FLOATS / pitch, room) / recipe.batch);
    const isBalanced = recipe.balance && dataset.goal.task === "classification";
    this.classWeights = isBalanced ? balancedWeights(dataset, rows) : undefined;
    this.workspace = new Workspace(model, this.resident.length + (isWhole ? 0 : this.loadSize));
    const slots = new Map(scouts.length > 0 ? Array.from(ordered, (row, slot) => [row, slot]) : []);
    const inSlots = (some: Int32Array): Int32Array => some.map((row) => slots.get(row) ?? 0);
    const held = main.held.length;
    const splits: Split[] = [
      { held: countTo(held), training: countTo(this.resident.length - held, held) },
      ...scouts.map((scout) => ({ held: inSlots(scout.held), training: inSlots(scout.training) })),
    ];
    this.pupils = splits.map((split, index) => ({
      ...split,
      rowCount: index === 0 ? this.rowCount : split.training.length,
      seen: 0,
      learner: new Learner(
        this.workspace,
        index === 0 ? model : options.scout(),
        recipe,
        options.random,
      ),
    }));
  }

  /** Encodes the resident rows, a step at a time. */
  *load(): Generator<void> {
    for (let first = 0; first < this.resident.length; first += this.loadSize) {
      const rows = this.resident.subarray(first, first + this.loadSize);
      yield this.encode(first, this.options.dataset, rows);
    }
  }

  /** One epoch: each pupil with shuffled slots, which are valid until the next is asked for. */
  async *epoch(): AsyncGenerator<[Pupil, Int32Array]> {
    const { model, dataset, random, overflow } = this.options;
    yield* this.takeTurns(dataset, this.waiting);
    for await (const block of overflow?.blocks() ?? []) {
      const rows = learnableRows(model, block, answeredRows(block));
      const known = outputCount(dataset.goal);
      const isKnown = (row: number): boolean => block.truth[row] < known;
      yield* this.takeTurns(
        block,
        block.goal.task === "classification" ? rows.filter(isKnown) : rows,
      );
    }
    // These come last because they are well mixed, even if a file is sorted by its target.
    for (const pupil of this.pupils) yield [pupil, random.shuffle(pupil.training)];
  }

  private *takeTurns(dataset: Dataset, rows: Int32Array): Generator<[Pupil, Int32Array]> {
    this.options.random.shuffle(rows);
    for (let first = 0; first < rows.length; first += this.loadSize) {
      const some = rows.subarray(first, first + this.loadSize);
      this.encode(this.resident.length, dataset, some);
      yield [this.pupils[0], countTo(some.length, this.resident.length)];
    }
  }

  private encode(slot: number, dataset: Dataset, rows: Int32Array): void {
    const { examples } = this.workspace;
    const { model } = this.options;
    const values = this.values.get(dataset) ?? valueColumns(model.inputs, dataset.columns);
    this.values.set(dataset, values);
    loadExamples(examples, slot, model, dataset, values, rows, this.classWeights);
  }
}

/**
 * A large table simply holds rows out. A smaller one cannot spare them: its model learns from every
 * row, in step with a scout for each split, and keeps the epoch at which the scouts did best.
 */
function castSplits(
  rows: Int32Array,
  validation: Split[],
  isWhole: boolean,
): { main: Split; scouts: Split[] } {
  const canSpare = validation.length === 1 && rows.length >= MANY_ROWS;
  if (validation.length > 0 && (canSpare || !isWhole)) return { main: validation[0], scouts: [] };
  return { main: { training: rows, held: new Int32Array(0) }, scouts: validation };
}

/** The rows that the model's trainer learns from: a ranking skips those with all labels or none. */
export function learnableRows(model: Model, dataset: Dataset, rows: Int32Array): Int32Array {
  if (lossOf(model) !== "pairwise") return rows;
  const width = dataset.goal.names.length;
  return rows.filter((row) => {
    const labels = dataset.truth.subarray(row * width, (row + 1) * width);
    return labels.includes(0) && labels.includes(1);
  });
}

/** Encodes `rows` with their targets into the slots from `first` on. */
function loadExamples(
  examples: Examples,
  first: number,
  model: NetworkModel,
  { truth, goal }: Dataset,
  values: Float64Array[],
  rows: Int32Array,
  classWeights?: readonly number[],
): void {
  const { targetPitch, weights } = examples;
  writeExamples(model, values, rows, examples, first);
  const targets = examples.targets.subarray(first * targetPitch);
  targets.fill(0, 0, rows.length * targetPitch);
  const write = targetsOf(model);
  rows.forEach((row, index) => {
    write(truth, row * goal.names.length, targets, index * targetPitch);
    if (classWeights) weights[first + index] = classWeights[truth[row]];
  });
}

type TargetWriter = (
  truth: ArrayLike<number>,
  from: number,
  targets: Float32Array | Float64Array,
  to: number,
) => void;

/** Writes, over zeros, what the last layer should give for one row's truth. */
export function targetsOf({ output, algorithm }: Model): TargetWriter {
  if (output.task === "classification") {
    return (truth, from, targets, to) => void (targets[to + truth[from]] = 1);
  }
  const isSigned = TRAINERS[algorithm].output(output.task).activation === "tanh";
  const asLabel = isSigned ? { center: 0.5, scale: 0.5 } : { center: 0, scale: 1 };
  const scalings = output.task === "regression" ? output.targets : output.labels.map(() => asLabel);
  return (truth, from, targets, to) => {
    for (let unit = 0; unit < scalings.length; unit++) {
      targets[to + unit] = (truth[from + unit] - scalings[unit].center) / scalings[unit].scale;
    }
  };
}
