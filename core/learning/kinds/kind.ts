import type * as z from "zod";
import { type Notice, Random } from "../../base";
import type { Column } from "../../data";
import type { SqlTerm, SqlWriter, WeightedPiece } from "../../formula";
import type { Dataset } from "../dataset/dataset";
import type { Split } from "../dataset/splits";
import type { Scorer } from "../evaluation/evaluation";
import type { Model, ModelInput, ModelOutput, Task } from "../model/model";
import type { Effects, Forward } from "../predict/predictor";
import { TrainingControl } from "../training/control";
import type { Course, EpochProgress } from "../training/course";
import type { Threads } from "../training/threads";

/**
 * All that tells one kind of model from another. `Body` is the fields that it adds to a model, and
 * `Settings` those that it adds to training. What is optional, a kind may go without.
 */
export interface ModelKind<Body extends object = object, Settings extends object = object> {
  /** A singular noun, with a capital. */
  title: string;
  /** Explains the `structure` that `plan` gives. */
  structureHint: string;
  /** What it calls an epoch, in the singular. By default just that. */
  step?: string;
  /** The values of the setting `algorithm` that mean this kind. */
  algorithms: readonly string[];
  /** By default the first. */
  usualAlgorithm?(task: Task): string;
  /** The flags, the library's options and the window's fields follow from these. */
  settings: Record<keyof Settings & string, Setting>;
  /** The kinds that it trains, whose settings it passes on. */
  candidates?: readonly ModelKind[];
  /** How a model file holds the body. No field is named as one of `Model`, or `model`, `run` or `evaluation`. */
  body: { [Field in keyof Body]: z.ZodType<Body[Field]> };
  /** Why a body that was read would be unsafe to predict with. Completes "The file is damaged:". */
  faultIn(model: Model & Body): string | undefined;
  /** Other libraries' files that hold a model of this kind. */
  foreign?: ForeignFiles;

  /** By default standard scores, and a unit for each category. */
  fitInputs?(columns: Column[], rows: Int32Array, algorithm: string): ModelInput[];
  /** Decides every setting that was not asked for. Throws for what it cannot work with. */
  plan(algorithm: string, shape: Shape, asked: Partial<Settings>): KindPlan<Settings>;
  fit(job: FitJob<Body, Settings>, options: FitOptions): Promise<Fit<Body>>;
  /** `fit` calls `recruit`. */
  recruits?: boolean;
  /** `fit` reads the rows that are not in memory. Otherwise a huge file's sample is all it sees. */
  readsOverflow?: boolean;
  /** `fit` chooses the threshold of labels, so that a cut-off replaces something learnt. */
  learnsThreshold?(algorithm: string): boolean;
  /** The settings that a model dictates when it goes on training. Without this, it cannot. */
  settingsOf?(model: Model & Body): Partial<Settings>;
  /** The settings of a search's trial: first without `random`, to try the recipe as it is. */
  vary?(recipe: Recipe<Settings>, shape: Shape, random?: Random): Partial<Settings>;

  /** The exact answer, which exports must match. */
  forward(model: Model & Body): Forward;
  /** Exact. Without this, they are estimated by calling `forward` on made-up rows. */
  effects?(model: Model & Body): Effects;
  /** For a model that is one sum. */
  coefficients?(model: Model & Body): Coefficient[];
  /** Each output as a sum, for the solver. Without this or `bounds`, a model is only searched. */
  sums?(model: Model & Body): WeightedPiece[][] | undefined;
  /** For the solver, where there are no `sums`. */
  bounds?(model: Model & Body): Bounder | undefined;
  /** A faster way for the many rows of a report, which may be a little less exact. */
  scorer?(model: Model & Body): Scorer;
  /** About how many multiplications a row takes. */
  cost(model: Model & Body): number;
  /** A sentence about the body, for a report. */
  describe(model: Model & Body): string;
  exports: {
    /** An expression without imports whose value is `forward`. It may name the model's `inputs`. */
    js?(model: Model & Body): string;
    /** The same for `effects`. `forward` is a short expression for the value of `js`. */
    effects?(model: Model & Body, forward: string): string;
    /**
     * Adds nodes from the values, doubles [N, 1] for each input, to the outputs. Those are floats or
     * doubles, and doubles where they become shares.
     */
    onnx?(model: Model & Body, graph: OnnxGraph, values: readonly string[]): string;
    /** The outputs, which are never NULL, from the values, in which a gap is. */
    sql?(model: Model & Body, sql: SqlWriter, values: readonly SqlTerm[]): SqlTerm[];
    /** An expression whose value is `forward`, by way of the `forward.py` in the kind's folder. */
    python?(model: Model & Body): string;
  };
}

/**
 * The least and the most of each output, rounding included, while one numeric input lies between two
 * numbers and the others have these values. Under softmax, all outputs may be shifted alike.
 */
export type Bounder = (
  values: ArrayLike<number>,
  input: number,
) => (low: number, high: number) => [low: number, high: number][];

export interface ForeignFiles {
  /** The first few lines are enough to tell. */
  recognises(text: string): boolean;
  /** Throws for what it cannot match. The model is then checked as any file's is. */
  read(text: string): Model;
}

/** A setting as a form shows it. Plain data. */
interface SettingField {
  label: string;
  /** One sentence. */
  hint: string;
  /** A whole number, any number, a list of sizes such as `16,8`, or one of some words. */
  takes: "whole" | "number" | "sizes" | readonly string[];
  /** The one algorithm that uses it. */
  only?: string;
  /** A model that goes on training keeps it. */
  isFixed?: boolean;
}

export interface NamedField extends SettingField {
  name: string;
}

export interface Setting extends SettingField {
  schema: z.ZodType;
}

/** What defaults depend on. `inputs` and `outputs` count units. */
export interface Shape {
  task: Task;
  rows: number;
  inputs: number;
  outputs: number;
  /** The inputs themselves, where there is a table. */
  columns?: readonly ModelInput[];
}

export interface KindPlan<Settings> {
  settings: Settings;
  /** The model's size in a few characters, such as `5–100–3`. */
  structure: string;
  details?: Details;
  notices?: Notice[];
}

/** Fields of a report that not every kind has. */
export interface Details {
  /** The units of every layer, from the inputs to the outputs. */
  shape?: number[];
  /** √(Σ error² / (rows × outputs)) over the training rows in the kept epoch. */
  rmsError?: number;
  /** Where training has settled what the plan left open. */
  kind?: string;
  structure?: string;
  trainingRows?: number;
  /** The kind's word for an epoch. */
  step?: string;
  candidates?: Candidate[];
  /** The validation loss of the candidates that were kept, together. */
  blendLoss?: number;
  /** The algorithm of the candidate that the report's epochs and history are of. */
  historyOf?: string;
  /** A linear model's, as given or chosen. */
  penalty?: number;
  coefficients?: Coefficient[];
}

/** One of the models that `auto` tried. */
export interface Candidate {
  algorithm: string;
  kind: string;
  /** As in a history, on the validation rows that all share. Null if it was not judged. */
  validationLoss: number | null;
  /** Its share of the model, from 0 to 1. */
  weight: number;
  seconds: number;
  structure?: string;
  trainingRows?: number;
  /** Why it was not trained, or failed. */
  skipped?: string;
}

export interface Coefficient {
  /** Such as `(intercept)`, `age`, `job = clerk` or `age is missing`. */
  term: string;
  column: string | null;
  /** By target, label, or class but the first. */
  values: Record<string, number>;
}

/** How to train one model, with every default decided. */
export type Recipe<Settings = object> = Settings & {
  algorithm: string;
  balance: boolean;
  split: "random" | "ordered";
  seed: number;
};

/** Plain data, so that any thread can do it. */
export interface FitJob<Body = object, Settings = object> {
  dataset: Dataset;
  rows: Int32Array;
  /** Splits of `rows` to stop and choose by, with no row held twice. Too few rows have none. */
  validation: Split[];
  /** The fit is one of several, so it must answer for the held rows whatever its settings. */
  isCompared?: boolean;
  recipe: Recipe<Settings>;
  /** Fitted on `rows`, or those of `from`. */
  inputs: ModelInput[];
  /** A model to go on from. */
  from?: Model & Body;
}

/** All that another thread needs to join in, with the name of its part in helpers.ts. */
export interface Invitation {
  to: string;
}

export interface FitOptions {
  control: TrainingControl;
  /** When to stop, as `Date.now` counts. */
  deadline?: number;
  onProgress?: (progress: EpochProgress) => void;
  /** Has every other thread take up the invitation. */
  recruit?: (invitation: Invitation) => void;
  /** Only for a kind with candidates. Others recruit. */
  threads?: Threads;
  overflow?: Overflow;
}

/** Training rows beyond those in memory, which are read afresh each time. */
export interface Overflow {
  rowCount: number;
  blocks(): AsyncIterable<Dataset>;
}

export interface Fit<Body = object> {
  /** If it is not the recipe's: the body is then of that algorithm's kind. */
  algorithm?: string;
  body: Body;
  output: ModelOutput;
  /**
   * Outputs for the held rows of each split of `validation` in turn, each by a body that was made
   * like this one but without that row. Blending and calibration need them.
   */
  heldOutputs?: Float64Array;
  /** The bodies that gave `heldOutputs`, where their mean with `body` is better than it alone. */
  peers?: Body[];
  /** Absent if the kind learns in one step. */
  course?: Course;
  details?: Details;
}

/** An ONNX graph under construction. Methods take and return the names of values. */
export interface OnnxGraph {
  node(
    operator: string,
    inputs: readonly string[],
    attributes?: Record<string, number | number[] | string[] | Float64Array>,
  ): string;
  cast(value: string, type: "float" | "double" | "int64"): string;
  constant(type: "float" | "double" | "int64", values: ArrayLike<number>, shape?: number[]): string;
  /** A sum for each list of weights, whose last is its bias. `order` is as a unit's `positions`. */
  weightedSums(signal: string, weights: number[][], order?: number[]): string;
}
