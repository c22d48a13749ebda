// What `import { … } from "reckon-workbench"` gives. Every name here is a public contract.
export { ReckonError } from "../../core/base";
export type { Notice, Place, Remedy } from "../../core/base";

export { ANALYTICS as analytics } from "../../core/analytics";
export type { DataSet } from "../../core/data";
export type { ReadResult } from "../../core/data";
export { type Row, tableFromRows, tableToRows } from "../../core/data";
export { Series } from "../../core/data";
export { SeriesTable } from "../../core/data";
export type { Column, Table } from "../../core/data";
export type { Data } from "./arguments";
export type { TableOptions } from "./data";
export { analyze, derive, describe, openDataSet, parseTable, readTable, writeTable } from "./data";

export type { Step } from "../../core/data";
export { query, type QueryResult, runSteps, type StepsOptions, type StepsResult } from "./steps";

export type { Model } from "../../core/learning";
export type { Prediction } from "../../core/learning";
export { readModel } from "../files/readModel";
export type { Trained, TrainingOptions } from "./networks";
export {
  extractRules,
  modelReport,
  predict,
  predictor,
  train,
  writeModel,
  writePredictions,
} from "./networks";

export type { DebugSession } from "../../core/rules";
export type { Why, WhyNot } from "../../core/rules";
export type { RuleState } from "../../core/rules";
export type { ListedRule, ListedTemplate } from "../../core/rules";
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
export type { BacktestSummary, RowChoice } from "../../core/usecases";
export { backtest, type BacktestOptions, type BacktestResult } from "./backtest";
export type { Agreement, Finding, InputChange } from "../../core/usecases";
export { compareVersions, findInputs, type FindOptions, type QuestionOptions } from "./questions";
export type { GeneratedCases, GuaranteeResult } from "../../core/usecases";
export { checkGuarantees, generateCases, type GenerateOptions } from "./questions";
export type { ExportOptions } from "../../core/usecases";
export { exportModel, exportRules, type ExportResult, type RulesExportOptions } from "./exports";
export { exportTables, readRules } from "./tables";

export type { BuildOptions, BuildResult, BuildStep } from "../folder/build/buildFolder";
export { buildFolder } from "./build";
export { junitXml, type TestSuite, type TestVerdict } from "../../core/usecases";

export { filterOutput, meanSquaredDifference } from "../../core/spiking";
export type { PiecewiseLinear } from "../../core/spiking";
export { simulateSpikes } from "./spiking";

export { EventBus } from "../../core/agents";
export { type AgentEvent, createEvent } from "../../core/agents";
export { watch, type WatchOptions } from "./agents";

export { encoding, network, piecewiseLinear } from "./parts";
