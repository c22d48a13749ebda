// A formula as a function of one row. Exported modules embed this printer.
import { ReckonError } from "../base";
import { type Call, type Formula, print, type Printer, type Scalar } from "./formula";
import { operationOf } from "./operations/table";

const LATEST_DATE = 8.64e15;
const LONGEST_TEXT = 100_000;

/** The greatest size of a known result. */
export const limitOf = (call: Pick<Call, "op">): number =>
  operationOf(call).gives === "date" ? LATEST_DATE : Number.MAX_VALUE;

/** An operation as a function of one row's arguments. */
export function functionOf(call: Pick<Call, "op">): (args: readonly Scalar[]) => Scalar {
  const { row, seesUnknown } = operationOf(call);
  if (!row) throw new ReckonError(`${call.op}(…) needs earlier rows.`, { code: "no-form" });
  const compute = row as (...args: Scalar[]) => Scalar;
  const limit = limitOf(call);
  return (args) => {
    if (!seesUnknown && args.includes(NaN)) return NaN;
    try {
      const result = compute(...args);
      if (typeof result === "string") return result.length <= LONGEST_TEXT ? result : NaN;
      // Adding 0 turns −0 into 0, and a truth into a flag.
      return Math.abs(result) <= limit ? result + 0 : NaN;
    } catch (error) {
      if (error instanceof RangeError) return NaN; // a text that no string can hold
      throw error;
    }
  };
}

export function printRow<Row>(
  formula: Formula,
  column: Printer<(row: Row) => Scalar>["column"],
): (row: Row) => Scalar {
  return print(formula, {
    constant: (value) => () => value,
    column,
    call(call, args) {
      const compute = functionOf(call);
      return (row) => compute(args.map((arg) => arg(row)));
    },
  });
}
