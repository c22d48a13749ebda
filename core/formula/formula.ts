import { ReckonError } from "../base";
import { type Pattern, patternAt, type ValueType } from "./operations/operation";
import { type OperationName, operationOf } from "./operations/table";

/** A tree of operations over named columns and constants. Plain JSON. */
export type Formula = number | { text: string } | { unknown: ValueType } | ColumnName | Call;

/** Without a type, it is what the operation around it takes. */
interface ColumnName {
  column: string;
  type?: Exclude<ValueType, "day" | "time">;
}

export interface Call {
  op: OperationName;
  args: Formula[];
  /** The settings of a `window`. */
  test?: WindowTestSettings;
  /** The settings of any other operation that looks back. */
  reach?: Reach;
}

/**
 * How far `lag`, `delta` or a rolling statistic looks back. Its arguments are the value, then the
 * time if it is `timed`, and then the keys of the group.
 */
export interface Reach {
  rows?: number;
  seconds?: number;
  /** The fewest known values that give a result. */
  least?: number;
  timed?: boolean;
}

export const WINDOW_TESTS = ["value", "mean", "slope", "monotonic", "transition"] as const;

/** A window test as a user states it. */
export interface WindowTestSettings {
  test: (typeof WINDOW_TESTS)[number];
  /** Without a time, a number of rows. On dates: seconds, or text with a unit, such as `15m`. */
  window: number | string;
  /** A name, number or sign. The default is GT. */
  compare?: number | string;
  /** A slope on dates is per second, or text with a unit, such as `5/m`. */
  threshold?: number | string;
  /** Makes a mean test bounded: `compare` and `threshold` are then the upper limit. */
  lower?: { compare: number | string; threshold: number };
  absolute?: boolean;
  allowResets?: boolean;
}

/** A test of so many rows, as one whose time is the row number: three rows span 2. */
export function alongRowNumbers<Test extends WindowTestSettings>(test: Test): Test {
  const rows = Number(test.window);
  if (rows < 1) throw new ReckonError("Without a time, a window must have at least 1 row.");
  return Number.isNaN(rows) ? test : { ...test, window: rows - 1 };
}

/** Operations inside one another, in one formula. */
const MOST_DEPTH = 250;

/** Whether a tree, which has yet to be validated, can be walked without running out of stack. */
export function isShallow(tree: unknown): boolean {
  let level = [tree];
  for (let depth = 0; depth <= MOST_DEPTH && level.length > 0; depth++) {
    level = level.flatMap((part) => (part as Partial<Call> | null)?.args ?? []);
  }
  return level.length === 0;
}

/** A value of one row. NaN is unknown, for text too. A Decimal that no number spells is its digits. */
export type Scalar = number | string;

export const isCall = (formula: Formula): formula is Call =>
  typeof formula === "object" && "op" in formula;

export const isColumn = (formula: Formula): formula is ColumnName =>
  typeof formula === "object" && "column" in formula;

/** `taken` is what the operation around it takes. */
export function typeOf(formula: Formula, taken?: Pattern): ValueType {
  if (typeof formula === "number") return "number";
  if ("text" in formula) return "text";
  if ("unknown" in formula) return formula.unknown;
  if ("column" in formula)
    return formula.type ?? (taken === "day" || taken === "time" ? taken : "number");
  const { gives, takes } = operationOf(formula);
  return gives === "T" ? typeOf(formula.args[takes.indexOf("T")]) : gives;
}

/** Whether a call has as many arguments as its operation takes, of the right types. */
export function fitsOperation(call: Call): boolean {
  const operation = operationOf(call);
  const { takes, optional = 0, rest } = operation;
  const { args } = call;
  if (args.length < takes.length - optional || (args.length > takes.length && !rest)) return false;
  return args.every((arg, at) => {
    const pattern = patternAt(operation, at);
    const type = typeOf(arg, pattern);
    if (pattern === "T") return type === typeOf(args[takes.indexOf("T")]);
    if (pattern === "number") return type !== "text" && type !== "decimal";
    return pattern === "any" || pattern === type;
  });
}

/** What each part of a formula becomes in one target. */
export interface Printer<Printed> {
  constant(value: Scalar, type: ValueType): Printed;
  /** `as` is the type that the formula takes it for. */
  column(name: string, as: ValueType, leaf: ColumnName): Printed;
  call(call: Call, args: Printed[]): Printed;
}

/** Walks a formula from its leaves up, and from left to right. */
export function print<Printed>(
  formula: Formula,
  printer: Printer<Printed>,
  taken?: Pattern,
): Printed {
  if (typeof formula === "number") return printer.constant(formula, "number");
  if ("text" in formula) return printer.constant(formula.text, "text");
  if ("unknown" in formula) return printer.constant(NaN, formula.unknown);
  if ("column" in formula) return printer.column(formula.column, typeOf(formula, taken), formula);
  const operation = operationOf(formula);
  const args = formula.args.map((arg, at) => print(arg, printer, patternAt(operation, at)));
  return printer.call(formula, args);
}

/** The formula and all its parts, each before its arguments. */
export function partsOf(formula: Formula, parts: Formula[] = []): Formula[] {
  parts.push(formula);
  if (isCall(formula)) for (const arg of formula.args) partsOf(arg, parts);
  return parts;
}

/** Each use of a column, in order. */
export function columnsOf(formula: Formula): { name: string; as: ValueType }[] {
  const uses: { name: string; as: ValueType }[] = [];
  print<unknown>(formula, {
    constant: () => undefined,
    column: (name, as) => uses.push({ name, as }),
    call: () => undefined,
  });
  return uses;
}

export function renameColumns(formula: Formula, renamed: (name: string) => string): Formula {
  if (isColumn(formula)) return { ...formula, column: renamed(formula.column) };
  if (!isCall(formula)) return formula;
  return { ...formula, args: formula.args.map((arg) => renameColumns(arg, renamed)) };
}

/** The same for equal formulas, in whatever order their fields were written. */
export const keyOf = (formula: Formula): string =>
  JSON.stringify(formula, (_, part: unknown) =>
    part instanceof Object && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part,
  );

/** Whether a row's result depends on the rows before it. */
export function looksBack(formula: Formula): boolean {
  return isCall(formula) && (!operationOf(formula).row || formula.args.some(looksBack));
}
