// Formulas: trees of operations over named columns, and their form in each target.
export type { Call, Formula, WindowTestSettings } from "./formula";
export { alongRowNumbers, columnsOf, looksBack, renameColumns } from "./formula";
export { formulaSchema, windowTestSchema } from "./formulaSchema";
export type { OperationName, Values, ValueType, WindowRunner } from "./operations";
export { arithmetic, operationOf, OPERATIONS } from "./operations";
export { applyToEach, printOnnx, printRow, printRows, type Rows } from "./printers";
