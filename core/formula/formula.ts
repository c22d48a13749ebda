import { ReckonError } from "../base";
import { type OperationName, operationOf, type ValueType } from "./operations";

/** A tree of operations over named columns and constants. Plain JSON. */
export type Formula = number | { column: string } | Call;

export interface Call {
  op: OperationName;
  args: Formula[];
  /** The settings of a `window`. */
  test?: WindowTestSettings;
}

/** A window test as a user states it. */
export interface WindowTestSettings {
  test: "value" | "mean" | "slope" | "monotonic" | "transition";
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

/** What each part of a formula becomes in one target. */
export interface Printer<Printed> {
  constant(value: number): Printed;
  /** `as` is the type that the operation around it takes. */
  column(name: string, as: ValueType): Printed;
  call(call: Call, args: Printed[]): Printed;
}

/** Walks a formula from its leaves up, and from left to right. */
export function print<Printed>(call: Call, printer: Printer<Printed>): Printed {
  const { takes } = operationOf(call);
  const args = call.args.map((arg, at) => {
    if (typeof arg === "number") return printer.constant(arg);
    return "column" in arg ? printer.column(arg.column, takes[at]) : print(arg, printer);
  });
  return printer.call(call, args);
}

/** Each use of a column, in order. */
export function columnsOf(formula: Call): { name: string; as: ValueType }[] {
  return print<{ name: string; as: ValueType }[]>(formula, {
    constant: () => [],
    column: (name, as) => [{ name, as }],
    call: (_, args) => args.flat(),
  });
}

export function renameColumns(formula: Call, renamed: (name: string) => string): Call {
  return print<Formula>(formula, {
    constant: (value) => value,
    column: (name) => ({ column: renamed(name) }),
    call: (call, args) => ({ ...call, args }),
  }) as Call;
}

/** Whether a row's result depends on the rows before it. */
export function looksBack(formula: Call): boolean {
  return print(formula, {
    constant: () => false,
    column: () => false,
    call: (call, args) => !operationOf(call).row || args.includes(true),
  });
}
