// What `import { … } from "reckon-workbench"` gives. Every name here is a public contract.
export { ReckonError } from "../../core/base/errors";
export type { Notice, Place, Remedy } from "../../core/base/notices";

export { ANALYTICS as analytics } from "../../core/analytics/functions";
export type { DataSet } from "../../core/data/dataSet";
export type { ReadResult } from "../../core/data/read/result";
export { type Row, tableFromRows, tableToRows } from "../../core/data/rows";
export { Series } from "../../core/data/series/series";
export { SeriesTable } from "../../core/data/series/seriesTable";
export type { Column, Table } from "../../core/data/table";
export type { Data } from "./arguments";
export type { TableOptions } from "./data";
export { analyze, describe, openDataSet, parseTable, readTable, writeTable } from "./data";

export type { Model } from "../../core/learning/model/model";
export type { Prediction } from "../../core/learning/predict/decode";
export { readModel } from "../files/readModel";
export type { Trained, TrainingOptions } from "./networks";
export {
  exportModel,
  extractRules,
  modelReport,
  predict,
  predictor,
  train,
  writeModel,
  writePredictions,
} from "./networks";

export type { DebugSession } from "../../core/rules/debug/session/session";
export type { Why, WhyNot } from "../../core/rules/debug/views";
export type { RuleState } from "../../core/rules/run/controls";
export type { ListedRule, ListedTemplate } from "../../core/rules/formats/write";
export type {
  ExplainOptions,
  Rules,
  RulesOptions,
  RunOptions,
  RunResult,
  StartedRules,
  StartOptions,
} from "./rules";
export { checkRules, compileRules, formatRules } from "./rules";

export { filterOutput, meanSquaredDifference } from "../../core/spiking/outputFilter";
export type { PiecewiseLinear } from "../../core/spiking/piecewiseLinear";
export { simulateSpikes } from "./spiking";

export { EventBus } from "../../core/agents/events/bus";
export { type AgentEvent, createEvent } from "../../core/agents/events/event";
export { watch, type WatchOptions } from "./agents";

export { encoding, network, piecewiseLinear } from "./parts";
