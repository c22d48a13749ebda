// Rulesets: reading, editing, running and debugging them.
export { formulasIn, isCompound } from "./analysis/flatten/compounds";
export type { FlatStep, FlatValue, ModelStep } from "./analysis/flatten/flat";
export { constantFor } from "./analysis/flatten/evaluate";
export type { Flat, FlatInput, Flattened, Obstacle } from "./analysis/flatten/flat";
export { flatten } from "./analysis/flatten/flatten";
export { COLUMN_TYPES } from "./analysis/flatten/graph";
export { mayDiffer, sideBySide } from "./analysis/flatten/sideBySide";
export {
  analyse,
  analyser,
  type IndexedReview,
  type Review,
  reviewRuleset,
} from "./analysis/review";

export { mergeSteps } from "./analysis/solve/mergeSteps";
export type { Example, Prover, Solver, SolverSession, Wish } from "./analysis/solve/prover";
export { literal } from "./compiler/compiler";

export { compileEvaluator } from "./compiler/generate";
export { remembers } from "./compiler/properties";
export { explanationPage } from "./debug/explain/page";
export { filterSentences, notesOn, originOf } from "./debug/explain/sentence";
export { answerTo, WHY_DEPTH } from "./debug/explain/why";
export {
  type Aim,
  aimsOf,
  type Bearing,
  boundaryStep,
  type CaseTarget,
  gapOf,
  placeOfValue,
} from "./debug/mutants/aims";
export { type Lookout, MutantRunner, type Trace } from "./debug/mutants/mutantRunner";
export { type MutationSite, ownCondition, type Prerequisite, Sites } from "./debug/mutants/sites";
export { shortNumber, stepsFrom } from "./debug/recording/describe";
export { Places } from "./debug/recording/places";
export { RecordedRun } from "./debug/recording/recordedRun";
export { readCondition } from "./debug/session/expressions";
export { record, type RepeatableRun } from "./debug/session/replay";
export { type DebugSession, openSession } from "./debug/session/session";
export { followBreakpoints } from "./debug/session/stepping";
export { expectationsOf, readsClock } from "./debug/testing/caseAt";
export { withCase } from "./debug/testing/caseRun";
export {
  agrees,
  type Cases,
  casesFromJson,
  casesFromTable,
  differencesFrom,
  EXACTLY,
  isCaseList,
} from "./debug/testing/cases";
export { CoverageTally, explainIdleRules, type IdleRule } from "./debug/testing/coverage";
export { typedCase } from "./debug/testing/typedCase";
export type { Coverage, TestCase, TestFailure, TestReport } from "./debug/testing/views";
export type {
  Agenda,
  Breakpoint,
  Change,
  Difference,
  Direction,
  FactView,
  Frame,
  FuzzyPicture,
  FuzzyVariableView,
  Move,
  NamedValue,
  NetworkNode,
  NetworkPicture,
  Page,
  Picture,
  Position,
  PredictionView,
  Reason,
  RuleRef,
  RunOverview,
  SearchNode,
  SourceMarks,
  SourcePlace,
  StepView,
  Subject,
  TestView,
  TimelineBucket,
  VariableView,
  Watch,
  Why,
  WhyNot,
} from "./debug/views";

export { addGuarantee } from "./editor/addGuarantee";
export { type Site, sitesOf, sitesOn } from "./editor/breakpoints";
export { completeAt, type Place } from "./editor/complete";
export { completeFormula } from "./editor/completeFormula";
export { type Digest, digestOf, firstProblems } from "./editor/digest";
export {
  type Grid,
  type GridColumn,
  type GridRow,
  gridsOf,
  matchColumns,
  readPasted,
} from "./editor/grids";
export { highlighting, KEYWORDS, LITERALS } from "./editor/highlighting";
export { describeAt, type Description, renameAt, usesAt } from "./editor/navigation";
export type { Offer } from "./editor/offers";
export { type OutlineEntry, switchRule } from "./editor/outline";
export {
  addTable,
  changeTable,
  type ColumnChoice,
  removeColumn,
  setColumn,
  setPolicy,
} from "./editor/tableEdits";
export { declaredTypes } from "./editor/variableEdits";

export { explainerOf } from "./engines/explainers";

export { answersOf } from "./extraction/answers";
export type { Feature } from "./extraction/bins";
export { withNeighbours } from "./extraction/neighbours";
export { fitTree, leafFor, type TreeNode } from "./extraction/tree";
export { strayWordsOf } from "./extraction/writePreparation";
export { writeRules } from "./extraction/writeRules";

export { writeDmn } from "./formats/dmn/writeDmn";
export { firingAllPolicies } from "./formats/earlierPolicies";
export { checkRuleset, loadRuleset, refuseErrors } from "./formats/read";
export { holdsRules, isRest, sheetsIn } from "./formats/sheets/readSheets";
export { csvOfSheet, REST_SHEET, sourceOfSheets } from "./formats/sheets/sheet";
export { sheetsOfRules } from "./formats/sheets/writeSheets";
export {
  formatRules,
  type ListedRule,
  type ListedTemplate,
  listRules,
  type RuleListing,
  textOfRules,
  withTablesOf,
} from "./formats/write";

export { TYPE_NAMES } from "./language/check/typing";
export {
  type Block,
  describeRule,
  type Domain,
  type Expression,
  type Field,
  type FuzzyDefinition,
  type FuzzySet,
  type Guarantee,
  type Rule,
  ruleName,
  type Ruleset,
  type Selector,
  type Statement,
  type Variable,
} from "./language/checked";
export { CYCLE_BLOCKS, ENGINES, EVENT_BLOCK } from "./language/engines";
export { type Environment, remedyForMissing, resourcesOf } from "./language/environment";
export { columnAdder, type NamedFormula, namedFormulas } from "./language/formulas/addColumns";
export { printFormula } from "./language/formulas/printFormula";
export { readFormula } from "./language/formulas/readFormula";
export { shapeOfBlock } from "./language/fuzzy/blockShape";
export {
  editsFor,
  type Handle,
  handlesOf,
  moveHandle,
  shiftSet,
  snap,
  stepOf,
} from "./language/fuzzy/handles";
export { pointsOfSet } from "./language/fuzzy/sets";
export { withGivenInputs } from "./language/givenInputs";
export { parser } from "./language/grammar/generated/parser";
export { lineAt, placeOf } from "./language/lines";
export { needOf } from "./language/logic";
export { withResourceNames } from "./language/parse/namedResources";
export { printNumber, printString } from "./language/print/expressions";
export {
  adviceOf,
  applyEdits,
  type Edit,
  errorAt,
  type Finding,
  fixesOf,
  noticeOf,
  type Problem,
} from "./language/problem";
export { quoteName, unquoteName } from "./language/syntax/names";
export type {
  BlockSyntax,
  Declaration,
  Line,
  RulesetSyntax,
  RuleSyntax,
  Span,
} from "./language/syntax/tree";
export { HIT_POLICIES, type HitPolicy } from "./language/tables/policies";
export { type Type, typeName } from "./language/types";

export {
  actionsOf,
  conditionsOf,
  hasTrait,
  localsIn,
  operandsOf,
  statementsOf,
  testsOf,
  walkExpression,
  walkRuleset,
  walkStatements,
} from "./language/walk";
export { fieldsWithAllDigits, withAllDigits } from "./run/allDigits";
export { compiledMembers, compileRuleset } from "./run/compile";
export { controlsOf, type RuleState, type RunControls } from "./run/controls";
export { Instance } from "./run/instance";
export { type Extensions, gatherPlugins, refusalsOf } from "./run/plugins";
export {
  columnOptionsFor,
  findClass,
  inRow,
  openRows,
  type RowObject,
  type RowSource,
} from "./run/rows";
export {
  clockOf,
  type Outputs,
  requireColumn,
  RuleRun,
  type RunOptions,
  type RunResult,
  withChecks,
} from "./run/ruleRun";
export type { SavedState } from "./run/state";
export { type OutputSummary, OutputTally } from "./run/summary";
export { askFrom, exampleFor, readAnswer, typedInputs } from "./run/typedValues";

export { type Clock, machineClock, readClock } from "./runtime/clock";
export { Unanswered } from "./runtime/errors";
export type { Host, HostFunction, Question } from "./runtime/host";
export { findResource } from "./runtime/library/resources";
export { inDomain } from "./runtime/operations/checks";
export { type Json, readAs, toJson, toValue } from "./runtime/outside";
export type { Compiled } from "./runtime/program";
export { Runtime } from "./runtime/runtime";
export { isScalar, type Value } from "./runtime/values";
export type { RunNotice } from "./runtime/warnings";
export { TRUTHS } from "./runtime/outside";
