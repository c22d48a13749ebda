// Formulas as the body of one Python function.
import { ReckonError } from "../../base";
import { type Call, type Formula, isCall, isColumn, typeOf } from "../formula";
import { patternAt, type Pattern, type ValueType } from "../operations/operation";
import { type OperationName, operationOf } from "../operations/table";
import { calling, isConstant, PYTHON_FORMS } from "./forms";
import { pythonFloat, pythonText } from "./literals";

/** Python's parser gives up at 200 brackets inside one another, and a reader long before. */
const MOST_DEPTH = 14;

const NEVER_UNKNOWN = new Set<OperationName>(["isKnown", "isUnknown", "isIn"]);
const KNOWN_OF_KNOWN = new Set(["not", "and", "or", "if", "eq", "ne", "lt", "le", "gt", "ge"]);

/** What the function around the formulas provides. */
export interface PythonScope {
  /** The code for a column that is taken as that type. */
  column(name: string, as: ValueType): string;
  /** Assigns code to a new variable before the formula's own statement, and gives its name. */
  assign(code: string): string;
  /** The columns that always have a value. */
  known?: ReadonlySet<string>;
  /** Code of its own for a call, if it has any. `write` prints a part of it. */
  special?(call: Call, write: (part: Formula) => string): string | undefined;
  /** Wraps each call that gives text. */
  textLimit?: string;
}

export function isNeverUnknown(formula: Formula, known?: ReadonlySet<string>): boolean {
  if (isColumn(formula)) return known?.has(formula.column) ?? false;
  if (!isCall(formula)) return typeof formula === "number" || "text" in formula;
  const isKnown = (arg: Formula): boolean => isNeverUnknown(arg, known);
  const { op, args } = formula;
  if (op === "coalesce") return args.some(isKnown);
  if (KNOWN_OF_KNOWN.has(op)) return args.every(isKnown);
  return NEVER_UNKNOWN.has(op) || isConstant(formula);
}

/** An expression, without brackets around the whole. */
export function printPython(whole: Formula, scope: PythonScope): string {
  function write(formula: Formula, depth: number, taken?: Pattern): string {
    if (typeof formula === "number") return pythonFloat(formula);
    if (isColumn(formula)) return scope.column(formula.column, typeOf(formula, taken));
    if (!isCall(formula)) return "text" in formula ? pythonText(formula.text) : "None";
    if (depth > MOST_DEPTH && !isConstant(formula)) return scope.assign(bare(write(formula, 0)));
    const special = scope.special?.(formula, (part) => write(part, depth + 1));
    if (special !== undefined) return special;
    const operation = operationOf(formula);
    if (!operation.row && !operation.exact)
      throw new ReckonError(`${formula.op}(…) needs earlier rows.`, { code: "no-form" });
    const args = formula.args.map((arg, at) => ({
      code: write(arg, depth + 1, patternAt(operation, at)),
      isNeverUnknown: isNeverUnknown(arg, scope.known),
    }));
    const code =
      PYTHON_FORMS[formula.op]?.(args, formula) ??
      calling(
        formula.op,
        args.map((arg) => bare(arg.code)),
      );
    return scope.textLimit && operation.gives === "text" ? `${scope.textLimit}(${code})` : code;
  }
  return bare(write(whole, 0));
}

/** Code starts with a bracket only if that encloses all of it. */
const bare = (code: string): string => (code.startsWith("(") ? code.slice(1, -1) : code);
