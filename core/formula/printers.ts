// A printer for each target. The caller of each says where columns come from.
import { ReckonError } from "../base";
import { type Call, print, type Printer } from "./formula";
import { type OnnxGraph, type Operation, operationOf, type Values } from "./operations";

/** Some rows of a table or of a stream. */
export interface Rows {
  rowCount: number;
  /** By default they count from 0. */
  rowNumbers?: Float64Array;
}

const TARGETS = { row: "from one row alone", onnx: "in ONNX" };

function formOf<Target extends keyof typeof TARGETS>(
  call: Pick<Call, "op">,
  target: Target,
): NonNullable<Operation[Target]> {
  const { title, [target]: form } = operationOf(call);
  if (form) return form;
  throw new ReckonError(`"${title}" cannot be computed ${TARGETS[target]}.`, { code: "no-form" });
}

const finiteOrUnknown = (value: number): number => (Number.isFinite(value) ? value : NaN);

/** An operation as a function of one row's arguments. */
function functionOf(call: Pick<Call, "op">): (args: number[]) => number {
  const compute = formOf(call, "row");
  const { seesUnknown } = operationOf(call);
  return (args) =>
    seesUnknown || !args.some(Number.isNaN) ? finiteOrUnknown(compute(...args)) : NaN;
}

/** Applies an operation row by row, to arguments of one length. */
export function applyToEach(call: Pick<Call, "op">, columns: Float64Array[]): Float64Array {
  const compute = functionOf(call);
  const args = columns.map(() => NaN);
  return columns[0].map((_, row) => {
    for (let at = 0; at < args.length; at++) args[at] = columns[at][row];
    return compute(args);
  });
}

/** A function of one row. Exported modules embed this printer. */
export function printRow<Row>(
  formula: Call,
  column: Printer<(row: Row) => number>["column"],
): (row: Row) => number {
  return print(formula, {
    constant: (value) => () => value,
    column,
    call(call, args) {
      const compute = functionOf(call);
      return (row) => compute(args.map((arg) => arg(row)));
    },
  });
}

/** A function of one batch after another, which remembers what it needs of earlier ones. */
export function printRows<Batch extends Rows>(
  formula: Call,
  column: Printer<(batch: Batch) => Values>["column"],
  startWindow: Parameters<NonNullable<Operation["rows"]>>[1],
): (batch: Batch) => Values {
  return print(formula, {
    constant: (value) => (batch) => ({ values: new Float64Array(batch.rowCount).fill(value) }),
    column,
    call(call, args) {
      const { rows, gives } = operationOf(call);
      const overRows = rows?.(call, startWindow);
      return (batch) => {
        const given = args.map((arg) => arg(batch));
        const rowNumbers = (): Float64Array =>
          batch.rowNumbers ?? new Float64Array(batch.rowCount).map((_, row) => row);
        const values = overRows
          ? overRows(given, rowNumbers).map(finiteOrUnknown)
          : applyToEach(
              call,
              given.map(({ values }) => values),
            );
        return { values, isDate: gives === "date" };
      };
    },
  });
}

/** Adds the formula to `graph`, as doubles, and gives the name of its value. */
export function printOnnx(
  formula: Call,
  column: Printer<string>["column"],
  graph: OnnxGraph,
): string {
  return print(formula, {
    constant: (value) => graph.number(value),
    column,
    call(call, args) {
      const form = formOf(call, "onnx");
      const result = typeof form === "string" ? graph.node(form, args) : form(graph, ...args);
      // x − x is NaN for an infinity.
      return graph.node("Add", [graph.node("Sub", [result, result]), result]);
    },
  });
}
