// A formula as a function of whole columns.
import type { Call, Formula, Printer, Scalar, WindowTestSettings } from "./formula";
import { print, typeOf } from "./formula";
import { lookBack, type Stream } from "./history";
import { operationOf } from "./operations/table";
import { functionOf, limitOf } from "./printRow";
import { cellReader, Coder, maskOf, spread, type Values } from "./values";

/** Some rows of a table or of a stream. */
export interface Rows {
  rowCount: number;
  /** By default they count from 0. */
  rowNumbers?: Float64Array;
}

/** Gives 1 for each row that ends a passing window. It is called with one batch after another. */
export type WindowRunner = (values: Float64Array, times: Values) => Float64Array;

/** What the operations that look back need from the caller. */
export interface Earlier {
  startWindow(test: WindowTestSettings): WindowRunner;
  /** For rows that come in batches. Without it, a batch is the whole table. */
  startStream?(call: Call): Stream;
}

/** A function of one batch after another. */
export function printRows<Batch extends Rows>(
  formula: Formula,
  column: Printer<(batch: Batch) => Values>["column"],
  earlier: Earlier,
): (batch: Batch) => Values {
  const compute = print<(batch: Batch) => Values>(formula, {
    constant(value, type) {
      const coder = new Coder(type === "text");
      const values = coder.finish(Float64Array.of(coder.code(value)));
      return () => values;
    },
    column,
    call(call, args) {
      const apply = columnFunctionOf(call, earlier);
      const isDate = typeOf(call) === "date";
      return (batch) => {
        const given = args.map((arg) => arg(batch));
        return { ...apply(given, batch), isDate };
      };
    },
  });
  return (batch) => spread(compute(batch), batch.rowCount);
}

function columnFunctionOf(call: Call, earlier: Earlier): (args: Values[], rows: Rows) => Values {
  const isText = typeOf(call) === "text";
  if (operationOf(call).row) return (args) => applyToEach(call, args, isText);
  if (call.op === "rowNumber") {
    return (_, { rowCount, rowNumbers }) => ({
      values: rowNumbers ?? new Float64Array(rowCount).map((_, row) => row),
    });
  }
  const run = call.test && earlier.startWindow(call.test);
  const stream = run ? undefined : earlier.startStream?.(call);
  return (given, { rowCount }) => {
    const args = given.map((arg) => spread(arg, rowCount));
    return run ? { values: run(args[0].values, args[1]) } : lookBack(call, args, stream);
  };
}

/** Applies an operation row by row. */
export function applyToEach(call: Pick<Call, "op">, args: Values[], isText = false): Values {
  const varying = args.filter(({ values }) => values.length !== 1);
  const results = new Float64Array(varying.at(0)?.values.length ?? 1);
  const isNumeric = !isText && args.every(({ words }) => !words);
  if (isNumeric && args.length >= 1 && args.length <= 3) return onNumbers(call, args, results);

  const compute = functionOf(call);
  const coder = new Coder(isText);
  const readers = args.map(cellReader);
  const cells: Scalar[] = args.map(() => "");
  const resultAt = (row: number): number => {
    for (let at = 0; at < cells.length; at++) cells[at] = readers[at](row);
    return coder.code(compute(cells));
  };
  const words = varying.length === 1 ? varying[0].words : undefined;
  if (!words) {
    for (let row = 0; row < results.length; row++) results[row] = resultAt(row);
    return coder.finish(results);
  }
  // Each word is computed once. No result is infinite.
  const codes = varying[0].values;
  const byCode = new Float64Array(words.length + 1).fill(Infinity);
  for (let row = 0; row < results.length; row++) {
    const code = Number.isNaN(codes[row]) ? words.length : codes[row];
    if (byCode[code] === Infinity) byCode[code] = resultAt(row);
    results[row] = byCode[code];
  }
  return coder.finish(results);
}

/** `functionOf` for up to three numbers, without a list for each row. */
function onNumbers(call: Pick<Call, "op">, args: Values[], results: Float64Array): Values {
  const { row: body, seesUnknown = false } = operationOf(call);
  const compute = body as (...args: number[]) => number;
  const limit = limitOf(call);
  const count = args.length;
  const [xs, ys = xs, zs = xs] = args.map(({ values }) => values);
  const [xMask, yMask, zMask] = [xs, ys, zs].map(maskOf);
  for (let row = 0; row < results.length; row++) {
    const x = xs[row & xMask];
    const y = ys[row & yMask];
    const z = zs[row & zMask];
    let result = NaN;
    if (seesUnknown || !(Number.isNaN(x) || Number.isNaN(y) || Number.isNaN(z)))
      result = Number(count === 1 ? compute(x) : count === 2 ? compute(x, y) : compute(x, y, z));
    results[row] = Math.abs(result) <= limit ? result + 0 : NaN;
  }
  return { values: results };
}
