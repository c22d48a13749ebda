// Models: what to learn, training, judging, predicting and the model file.
export { outputCount } from "./dataset/dataset";
export type { Encoding, EncodingOptions } from "./dataset/encoding";
export { decodeRow, encodeRow, fitEncoding } from "./dataset/encoding";
export { reasonToIgnore } from "./dataset/inputColumns";
export { labelsInXml } from "./dataset/labels";
export { GapTally, inputColumns, optionsForModel, rowEncoder } from "./dataset/modelData";

export { withMetrics } from "./evaluation/advice";
export { decisionMap, type DecisionMap } from "./evaluation/decisionMap";
export type { Evaluation } from "./evaluation/evaluation";
export { decide, plainScorer, rowsInCell, scoreWith } from "./evaluation/evaluation";
export { type Importance, measureImportance } from "./evaluation/importance";
export type { ClassMetrics, CurvePoint, LabelMetrics, Metrics } from "./evaluation/metrics";
export { curveOf, fitPoints, metricsOf } from "./evaluation/metrics";

export { PREDICTOR_SOURCE } from "./generated/predictorSource";

export type { NamedField, OnnxGraph, OnnxUnits, Setting } from "./kinds/kind";
export { allAlgorithms, kindOf } from "./kinds/kinds";
export { ACTIVATIONS } from "./kinds/network/forward";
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
export type { Activation, NetworkModel } from "./kinds/network/layers";
export { asNetwork, isNetwork, widthsOf } from "./kinds/network/layers";
export { createNetwork, learnExample } from "./kinds/network/stepwise";

export type { ReadyModel } from "./model/answers";
export { createPredictor, forwardOf, predictionColumns, readyModel } from "./model/answers";
export { type CutoffChoice, learnsThreshold, withCutoff, withoutCutoff } from "./model/cutoff";
export {
  type CategoryInput,
  type ClassOutput,
  columnFromHistory,
  columnOf,
  encodedUnits,
  type LabelOutput,
  type Model,
  type ModelInput,
  type ModelOutput,
  type NumberInput,
  scoreNames,
  splitModel,
  targetNames,
  totalUnits,
  unitCount,
  type ValueOutput,
} from "./model/model";
export { looksLikeModel, parseModel, serialiseModel } from "./model/modelFile";
export { withColumnsRenamed } from "./model/renameColumns";

export type { Prediction } from "./predict/decode";
export { chooseClass, LEAST_SHARE, toPrediction, toScores } from "./predict/decode";
export { categoryFinder, type FilledInput, LARGEST_UNIT } from "./predict/encode";

export { Pacer, TrainingControl } from "./training/control";
export { type EpochRecord, thinHistory } from "./training/course";
export type { PlanRequest } from "./training/plan";
export { type Rest, sampleForTraining } from "./training/sample";
export type { SearchOptions, SearchResult, SearchTrial } from "./training/search";
export { findSettings } from "./training/search";
export type { KindForm, TrainingSettings } from "./training/settings";
export {
  kindForms,
  kindSettings,
  SETTING_NAMES,
  settingFieldsOf,
  trainingSettingsSchema,
} from "./training/settings";
export { runThreadTask, type Threads, type ThreadTask, type Trial } from "./training/threads";
export type {
  TrainingPreview,
  TrainOptions,
  TrainProgress,
  TrainResult,
} from "./training/trainTable";
export { judgeModel, previewTraining, trainTable } from "./training/trainTable";

export {
  figuresOf,
  formatFigure,
  labelOfFigure,
  outputTable,
  usualPositive,
} from "./wording/figures";
export type { DataVersion, LossLine, Run } from "./wording/runs";
export {
  describeCutoff,
  describeJudging,
  describeLearning,
  formatSetting,
  formatTime,
  linesOfRun,
  LOSS_MEANING,
  runSettings,
} from "./wording/runs";
