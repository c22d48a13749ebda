// Formulas: trees of operations over named columns, and their form in each target.
export { decimalIn, exactFunctionOf } from "./exactRow";
export {
  alongRowNumbers,
  type Call,
  columnsOf,
  fitsOperation,
  type Formula,
  isCall,
  isColumn,
  isShallow,
  keyOf,
  looksBack,
  partsOf,
  type Reach,
  renameColumns,
  type Scalar,
  typeOf,
  WINDOW_TESTS,
  type WindowTestSettings,
} from "./formula";
export { formulaSchema, windowTestSchema } from "./formulaSchema";
export type { Past, Stream } from "./history";
export { OnnxWriter } from "./onnxWriter";

export { LARGEST_INTEGER } from "./operations/exact";
export { patternAt, type ValueType } from "./operations/operation";
export {
  arithmetic,
  bodiesOf,
  isOperation,
  type OperationName,
  operationOf,
  OPERATIONS,
} from "./operations/table";
export { literalPattern, split } from "./operations/texts";

export { printOnnx } from "./printOnnx";
export { printRow } from "./printRow";
export { applyToEach, type Earlier, printRows, type Rows, type WindowRunner } from "./printRows";
export { SMT_FORMS } from "./smt/forms";
export type { ModelOutline } from "./smt/modelOutline";
export type { Piece, WeightedPiece } from "./smt/pieces";
export { rangeAlong } from "./smt/pieces";
export { sumOf } from "./smt/sums";
export { type SmtFacts, type SmtSymbol, SmtSymbols } from "./smt/symbols";
export { allOf, anyOf, between, implication, ite, negation, numeral } from "./smt/syntax";
export {
  type Bounds,
  type Estimate,
  lastWhere,
  nextDouble,
  type SmtForm,
  type SmtTerm,
} from "./smt/term";
export { type EstimatedCall, type SmtFunction, SmtWriter } from "./smt/writer";
export type { Values } from "./values";

export { isConstant } from "./python/forms";
export {
  bracketed,
  indented,
  pythonCall,
  pythonComment,
  pythonForward,
  pythonLiteral,
  pythonNamer,
  pythonText,
} from "./python/literals";
export { isNeverUnknown, printPython, type PythonScope } from "./python/writer";
export { SqlCell } from "./sql/cells";
export { SQL_DIALECTS, type SqlDialect } from "./sql/dialects";
export { applySql, decimalsOf, printSql } from "./sql/forms";
export { layersOf } from "./sql/layers";
export { singleInSql } from "./sql/numbers";
export {
  entryAt,
  logisticInSql,
  modestExp,
  numberList,
  standardScore,
  sumAt,
  sumInOrder,
  weightedSum,
} from "./sql/sums";
export { hasAny } from "./sql/texts";
export { type SqlTerm, SqlWriter } from "./sql/writer";
