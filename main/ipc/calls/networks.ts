import * as z from "zod";
import type { Notice } from "../../../core/base";
import type {
  Breakdown,
  CurvePoint,
  DecisionMap,
  EpochRecord,
  FilledInput,
  Findings,
  Importance,
  KindForm,
  NamedField,
  Prediction,
  Explanation,
  Run,
  SearchResult,
  SearchTrial,
  TrainingPreview,
  TrainProgress,
} from "../../../core/learning";
import { trainingSettingsSchema } from "../../../core/learning";
import type { ModelOutline, pictureNetwork } from "../../../core/usecases";
import type { Item } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath, writablePath } from "../grants";

export interface LiveLearner extends Omit<TrainProgress, "records"> {
  /** The whole curve so far, thinned. */
  history: EpochRecord[];
  /** The least validation loss so far. */
  leastLoss?: number;
}

/** With candidates, its own fields are those of the latest to report. */
export interface LiveTraining extends LiveLearner {
  candidates?: LiveLearner[];
}

export interface LiveSearch {
  tried: number;
  best: SearchTrial[];
}

export interface ModelSummary extends ModelOutline {
  run?: Run;
}

export interface ListedRun extends Run {
  item: number;
  /** The latest version of the item that came from this run. */
  version: number;
  /** The settings of its kind. */
  fields: NamedField[];
}

const index = z.int().min(0);
/** `table`, `test`, `from` and `model` are versions. */
const plan = {
  table: id,
  settings: trainingSettingsSchema,
  test: id.optional(),
  from: id.optional(),
};
/** How many each row gets, and for which class, label or target. */
const reasons = { reasons: z.int().min(1).optional(), positive: z.string().optional() };
const model = { model: id };
const cutoff = { positive: z.string().optional(), cutoff: z.number().min(0).max(1) };
const neuron = { layer: index, neuron: index };

const trainingControl = z.union([
  z.enum(["pause", "resume", "stop"]),
  z.object({ rate: z.number().positive() }),
]);

const weightEdit = z.union([
  z.object({ action: z.enum(["remove", "restore"]), ...neuron, input: index }),
  z.object({ action: z.literal("resetNeuron"), ...neuron }),
  z.object({ action: z.literal("resetNetwork") }),
]);

export const networkCalls = {
  "networks.kinds": call({}).returns<KindForm[]>(),
  /** Makes a table of a sample of a file that may be larger than memory. */
  "networks.sample": call({ path: readablePath, name: itemName }).returns<
    { item: Item; rowCount: number; notices: Notice[] },
    number
  >(),
  "networks.preview": call(plan).returns<TrainingPreview>(),
  /** `into` is the item that gets one more run, or the name of a new one. `table` is a sample of `file`. */
  "networks.train": call(
    {
      ...plan,
      file: z.object({ path: readablePath, rowCount: index }).optional(),
      into: z.union([id, itemName]),
    },
    trainingControl,
  ).returns<Item, LiveTraining>(),
  "networks.search": call(
    { ...plan, seconds: z.number().min(1).max(86_400) },
    trainingControl,
  ).returns<SearchResult, LiveSearch>(),
  "networks.readLabels": call({ path: readablePath }).returns<string[]>(),

  "networks.open": call(model).returns<ModelSummary>(),
  "networks.runs": call({}).returns<ListedRun[]>(),
  /** The row numbers behind a cell of the confusion matrix, under a cut-off that is being tried. */
  "networks.cell": call({
    ...model,
    actual: index,
    predicted: index,
    choice: z.object(cutoff).optional(),
  }).returns<Int32Array>(),
  "networks.curve": call({ ...model, index }).returns<CurvePoint[]>(),
  /** Actual against predicted for one target, thinned. */
  "networks.fit": call({ ...model, index }).returns<{ x: number; y: number; row: number }[]>(),
  "networks.tryCutoff": call({ ...model, ...cutoff }).returns<Findings>(),
  "networks.setCutoff": call({ ...model, ...cutoff }).returns<Item>(),
  "networks.setCosts": call({
    ...model,
    costs: z
      .array(z.object({ actual: z.string(), predicted: z.string(), cost: z.number() }))
      .min(1),
  }).returns<Item>(),
  "networks.breakdown": call({
    ...model,
    column: z.string(),
    choice: z.object(cutoff).optional(),
  }).returns<Breakdown>(),
  /** Removes costs too. */
  "networks.removeCutoff": call(model).returns<Item>(),
  "networks.importance": call({ ...model, table: id.optional() }).returns<Importance, number>(),
  "networks.map": call({ ...model, x: z.string(), y: z.string() }).returns<DecisionMap>(),
  "networks.diagram": call({
    ...model,
    table: id.optional(),
    row: index,
    firsts: z.array(index),
    room: z.int().min(1).max(64),
    chosen: z.object(neuron).optional(),
  }).returns<ReturnType<typeof pictureNetwork>>(),
  "networks.edit": call({ ...model, edit: weightEdit }).returns<Item>(),

  "networks.predict": call({
    ...model,
    values: z.array(z.union([z.string(), z.number(), z.null()])),
    /** The class, label or target to give the reasons for. */
    explained: z.string().optional(),
  }).returns<Prediction & { filledIn: FilledInput[]; explanation: Explanation }>(),
  /** With `needsFile` nothing is scored yet: call again with that `file`, or null to do without. */
  "networks.score": call({
    ...model,
    table: id,
    name: itemName,
    file: readablePath.nullish(),
    /** False gives the rows that the model learnt from its own scores. */
    outOfFold: z.boolean().optional(),
    ...reasons,
  }).returns<{ item?: Item; needsFile?: string; notices: Notice[] }, number>(),
  /** From file to file, in bounded memory if need be. */
  "networks.scoreFile": call({
    ...model,
    path: readablePath,
    out: writablePath,
    ...reasons,
  }).returns<{ notices: Notice[] }, number>(),

  "networks.isModelFile": call({ path: readablePath }).returns<boolean>(),
  "networks.import": call({ path: readablePath, name: itemName }).returns<Item>(),
  "networks.save": call({ ...model, path: writablePath }).returns(),
};
