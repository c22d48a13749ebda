import * as z from "zod";
import type { Call, Formula } from "./formula";
import { fitsOperation, isCall, isShallow, partsOf, typeOf, WINDOW_TESTS } from "./formula";
import { type OperationName, operationOf, OPERATIONS } from "./operations/table";

const numberOrText = z.union([z.number(), z.string()]);

export const windowTestSchema = z.object({
  test: z.enum(WINDOW_TESTS),
  window: numberOrText,
  compare: numberOrText.optional(),
  threshold: numberOrText.optional(),
  lower: z.object({ compare: numberOrText, threshold: z.number() }).optional(),
  absolute: z.boolean().optional(),
  allowResets: z.boolean().optional(),
});

const count = z.int().min(1).optional();

const treeSchema: z.ZodType<Formula, Formula> = z.union([
  z.number(),
  z.object({ column: z.string(), type: z.enum(["number", "text", "date"]).optional() }),
  z.object({ text: z.string() }),
  z.object({ unknown: z.enum(["number", "text", "date", "flag"]) }),
  z.object({
    op: z.enum(Object.keys(OPERATIONS) as OperationName[]),
    args: z.array(z.lazy(() => treeSchema)).max(10_000),
    test: windowTestSchema.optional(),
    reach: z
      .object({
        rows: count,
        seconds: z.number().positive().optional(),
        least: count,
        timed: z.boolean().optional(),
      })
      .optional(),
  }),
]);

/** Validates a formula's shape and types. Its columns are checked when they are read. */
export const formulaSchema: z.ZodType<Formula, Formula> = z
  .custom<Formula>(isShallow, "The formula is nested too deeply")
  .pipe(treeSchema)
  .refine(
    // A call's type rests on those of its arguments, so they come first.
    (formula) => partsOf(formula).filter(isCall).reverse().every(isSound),
    "The arguments do not fit the operation",
  );

function isSound(call: Call): boolean {
  const { op, args, test, reach } = call;
  if (operationOf(call).exact) return false;
  if (!fitsOperation(call) || (op === "window") !== (test !== undefined)) return false;
  if (!reach) return true;
  const time = reach.timed && args.length > 1 ? typeOf(args[1]) : undefined;
  const isTimeFit =
    reach.seconds === undefined ? !reach.timed || (time ?? "text") !== "text" : time === "date";
  return isTimeFit && !operationOf(call).row;
}
