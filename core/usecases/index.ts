// The jobs that the window, the command and the library all call.
export { type AnalysisRequest, analyzeTable, clockChangeNotices, timeColumn } from "./analyzeTable";
export { askOfRuns, Backtest, backtestRules } from "./backtest/backtest";
export {
  type BacktestQuestion,
  type BacktestSummary,
  bothSides,
  FAILED,
  type RowChoice,
  type Side,
  type Sides,
} from "./backtest/figures";
export { LearntModels, type UpbringingOf } from "./backtest/learntModels";
export { reportBacktest } from "./backtest/report";
export type { Shelf } from "./backtest/paged";
export { type BacktestRequest, type Runs, runVersions } from "./backtest/runVersions";
export { type Sheet, type SheetCell, sheetOf, type SheetTable } from "./backtest/sheet";
export { labelOf, shownValue } from "./backtest/wording";
export { checkRules, type WordedProblem } from "./checkRules";
export { checkCase } from "./checkCase";
export { type DebugRequest, startDebugSession } from "./debugRules";
export { debugTape } from "./debugTape";
export { deriveColumns } from "./deriveColumns";
export { describeData, type Description } from "./describeData";
export { describeEdit, editTable, isChoice, replayChoices } from "./editTable";
export { type ModelOutline, outlineModel, reassess, setCutoff } from "./examineModel";
export {
  exportTables,
  importRules,
  type TableFormat,
  takeBack,
  type TakenBack,
} from "./exchangeTables";
export { explainRules, traceRules } from "./explainRules";
export {
  exportDecision,
  type Exported,
  exportPlaces,
  type PlaceOffer,
} from "./deploy/exportDecision";
export { EXPORT_FORMATS, type ExportFormat, exportFormatOf } from "./deploy/places";
export type { ExportOptions, ExportPlace } from "./deploy/places";
export type { ExportSubject } from "./deploy/subjects";
export { exportRules } from "./exportRules";
export { DEFAULT_MOST_RULES, type Extracted, extractRules } from "./extractRules";
export { fillFromTable } from "./fillFromTable";
export { type FuzzyResponse, fuzzyResponse } from "./fuzzyResponse";
export { importTable, importText, openData, type Preview, previewSource } from "./importTable";
export { editWeights, pictureNetwork, type WeightEdit } from "./inspectNetwork";
export {
  predictData,
  predictionsOf,
  type RowAnswer,
  rowPredictor,
  type Scoring,
  withPredictions,
} from "./predict";
export { predictOutOfFold } from "./predictOutOfFold";
export { applySteps, type NamedTables, queryTables } from "./prepareData";
export type { FormulaPreview } from "./previewFormula";
export type {
  Agreement,
  Finding,
  GeneratedCases,
  GuaranteeResult,
  InputChange,
} from "./questions/answers";
export { checkGuarantees } from "./questions/checkGuarantees";
export { compareVersions } from "./questions/compareVersions";
export { findInputs } from "./questions/findInputs";
export { generateCases } from "./questions/generateCases";
export type { QuestionControl, QuestionRequest } from "./questions/inquiry";
export { showValue } from "./questions/wording";
export { patternRecaller, type Recall } from "./recallPattern";
export { reportModel } from "./reportModel";
export { reportRules } from "./reportRules";
export { startRulesFor } from "./rulesFromTable";
export { type AgentResources, keepsPlace, openAgent, type OpenAgent } from "./runAgent";
export { rowAsSpikes, type RowAsSpikes } from "./runAsSpikes";
export {
  environmentOf,
  factsTable,
  openRun,
  prepareRules,
  readRules,
  type RulesSetup,
  type RunRequest,
  runBlocks,
} from "./runRules";
export { recordSpikes, simulateSpikes, type SpikeResult, spikeTable } from "./simulateSpikes";
export { splitData } from "./splitData";
export {
  runOfCase,
  type TestRequest,
  testRules,
  type WordedTestReport,
  wordFailures,
} from "./testRules";
export { train } from "./train";
export { outputsAt, unfiredRows } from "./unfiredRows";
export {
  caseVerdicts,
  errorVerdict,
  guaranteeVerdicts,
  junitXml,
  type TestSuite,
  type TestVerdict,
  wordDifference,
} from "./testSuites";
