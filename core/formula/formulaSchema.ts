import * as z from "zod";
import type { Call, Formula } from "./formula";
import { type OperationName, operationOf, OPERATIONS, type ValueType } from "./operations";

const numberOrText = z.union([z.number(), z.string()]);

export const windowTestSchema = z.object({
  test: z.enum(["value", "mean", "slope", "monotonic", "transition"]),
  window: numberOrText,
  compare: numberOrText.optional(),
  threshold: numberOrText.optional(),
  lower: z.object({ compare: numberOrText, threshold: z.number() }).optional(),
  absolute: z.boolean().optional(),
  allowResets: z.boolean().optional(),
});

/** Validates a formula's shape and types. Its columns are checked when they are read. */
export const formulaSchema: z.ZodType<Call, Call> = z
  .object({
    op: z.enum(Object.keys(OPERATIONS) as OperationName[]),
    args: z.array(
      z.union([z.number(), z.object({ column: z.string() }), z.lazy(() => formulaSchema)]),
    ),
    test: windowTestSchema.optional(),
  })
  .refine(({ op, args, test }) => {
    const { takes } = operationOf({ op });
    const fitsAll = args.length === takes.length && args.every((arg, at) => fits(arg, takes[at]));
    return fitsAll && (op === "window") === (test !== undefined);
  }, "The arguments do not fit the operation");

function fits(arg: Formula, type: ValueType): boolean {
  if (type === "number") return true;
  return (
    typeof arg !== "number" && ("op" in arg ? operationOf(arg).gives === type : type !== "flag")
  );
}
