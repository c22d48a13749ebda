// Models: what to learn, training, judging, predicting and the model file.
export { quantilesOf } from "./dataset/distribution";
export {
  decodeRow,
  encodeRow,
  type Encoding,
  type EncodingOptions,
  fitEncoding,
} from "./dataset/encoding";
export { reasonToIgnore } from "./dataset/inputColumns";
export { labelsInXml } from "./dataset/labels";
export {
  columnsToRead,
  GapTally,
  inputColumns,
  optionsForModel,
  valueColumns,
} from "./dataset/modelData";

export { withMetrics } from "./evaluation/advice";
export { type DecisionMap, decisionMap } from "./evaluation/decisionMap";
export {
  type Evaluation,
  plainScorer,
  redecided,
  rowsInCell,
  scoreWith,
} from "./evaluation/evaluation";
export {
  breakDown,
  type Breakdown,
  type Findings,
  findingsOf,
  partsOfColumn,
} from "./evaluation/findings";
export { type Importance, measureImportance } from "./evaluation/importance";
export type { Intervals } from "./evaluation/intervals";
export {
  type ClassMetrics,
  curveOf,
  type CurvePoint,
  fitPoints,
  type LabelMetrics,
  type Metrics,
} from "./evaluation/metrics";
export type { Reliability } from "./evaluation/reliability";

export { PREDICTOR_SOURCE } from "./generated/predictorSource";

export type { Coefficient, NamedField, OnnxGraph, Setting } from "./kinds/kind";
export { allAlgorithms, kindOf } from "./kinds/kinds";
export { unitWriter } from "./kinds/network/embedding";
export { ACTIVATIONS, grown } from "./kinds/network/forward";
export {
  type Connection,
  type DiagramColumn,
  type InspectedNeuron,
  type NetworkPicture,
  neuronAt,
  type NeuronPlace,
  pictureOf,
  type PictureRequest,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "./kinds/network/inspect/neurons";
export { traceNetwork } from "./kinds/network/inspect/trace";
export { encodedUnits } from "./kinds/network/inspect/units";
export {
  type Activation,
  asNetwork,
  isNetwork,
  type NetworkModel,
  widthsOf,
} from "./kinds/network/layers";
export { createNetwork, learnExample } from "./kinds/network/stepwise";

export {
  createPredictor,
  forwardOf,
  predictionColumns,
  readyModel,
  type ReadyModel,
  watchOf,
} from "./model/answers";
export {
  type CutoffChoice,
  learnsThreshold,
  readCost,
  withCutoff,
  withoutCutoff,
} from "./model/cutoff";
export {
  type CategoryInput,
  type ClassOutput,
  columnFromHistory,
  columnOf,
  type LabelOutput,
  type Model,
  type ModelInput,
  type ModelOutput,
  scoreNames,
  splitModel,
  targetNames,
  type ValueOutput,
} from "./model/model";
export { looksLikeModel, parseModel, serialiseModel, startsAsModel } from "./model/modelFile";
export { outlineOf } from "./model/outline";
export { withColumnsRenamed } from "./model/renameColumns";

export { seenTest, withoutRecipe } from "./model/seenRows";
export {
  chooseClass,
  LEAST_SHARE,
  type Prediction,
  toPrediction,
  toScores,
} from "./predict/decode";
export { categoryFinder, type FilledInput } from "./predict/encode";
export type { Explanation } from "./predict/predictor";

export { effectsSourceBy } from "./reasons/effects";
export type { Reason, ReasonOptions } from "./reasons/reasons";
export { blockExplainer, type BlockReasons, reasonColumns } from "./reasons/tableReasons";

export { Pacer, TrainingControl } from "./training/control";
export { type EpochProgress, type EpochRecord, thinHistory } from "./training/course";
export { judgeModel, type Verdict } from "./training/judge";
export { type OutOfFoldOptions, learntScoreReplacer, type Upbringing } from "./training/outOfFold";
export {
  learntScores,
  type LearntScores,
  upbringingIn,
  withLearntScores,
} from "./training/outOfFoldModel";
export type { PlanRequest } from "./training/plan";
export type { TrainingPreview } from "./training/preview";
export { type Rest, sampleForTraining } from "./training/sample";
export {
  findSettings,
  type SearchOptions,
  type SearchResult,
  type SearchTrial,
} from "./training/search";
export {
  type KindForm,
  kindForms,
  kindSettings,
  SETTING_NAMES,
  settingFieldsOf,
  type TrainingSettings,
  trainingSettingsSchema,
} from "./training/settings";
export { help } from "./kinds/helpers";
export { runThreadTask, type Threads, type ThreadTask } from "./training/threads";
export {
  previewTraining,
  type TrainOptions,
  type TrainProgress,
  type TrainResult,
  trainTable,
} from "./training/trainTable";

export { candidateTable, coefficientTable } from "./wording/contents";
export {
  describeReliability,
  figuresOf,
  formatFigure,
  formatInterval,
  INTERVAL_MEANING,
  labelOfFigure,
  nameOfPart,
  type OutputTable,
  outputTable,
  usualPositive,
  valueOfFigure,
  worseFigures,
} from "./wording/figures";
export {
  costsIn,
  type DataVersion,
  describeBaseline,
  describeCosts,
  describeCutoff,
  describeJudging,
  describeLearning,
  formatSetting,
  formatTime,
  linesOfRun,
  LOSS_MEANING,
  type LossLine,
  type Run,
  runSettings,
  stepTitle,
} from "./wording/runs";
export {
  recordOf,
  recordRows,
  withEditedRecord,
  withRedecidedRecord,
} from "./model/trainingRecord";
export { type NativeKernels, useNativeKernels } from "./kernels/native";
