import * as z from "zod";
import type { Derivation } from "./preparation";
import { BINARY_OPERATIONS, UNARY_OPERATIONS } from "./series/operations";
import type { ColumnInfo } from "./table";

const keysOf = <Key extends string>(record: Record<Key, unknown>): Key[] =>
  Object.keys(record) as Key[];

const numberOrText = z.union([z.number(), z.string()]);
const source: z.ZodType<ColumnInfo> = z.lazy(() => columnInfoSchema);

export const windowTestSchema = z.object({
  test: z.enum(["value", "mean", "slope", "monotonic", "transition"]),
  window: numberOrText,
  compare: numberOrText.optional(),
  threshold: numberOrText.optional(),
  lower: z.object({ compare: numberOrText, threshold: z.number() }).optional(),
  absolute: z.boolean().optional(),
  allowResets: z.boolean().optional(),
});

export const derivationSchema: z.ZodType<Derivation> = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("unary"), operation: z.enum(keysOf(UNARY_OPERATIONS)), source }),
  z.object({
    kind: z.literal("binary"),
    operation: z.enum(keysOf(BINARY_OPERATIONS)),
    source,
    operand: z.union([z.number(), source]),
  }),
  z.object({ kind: z.literal("delta"), source }),
  z.object({
    kind: z.literal("window"),
    combine: z.enum(["union", "intersection"]),
    tests: z.array(windowTestSchema.extend({ source, time: source.optional() })).min(1),
  }),
]);

/** Validates a stored column description. */
export const columnInfoSchema: z.ZodType<ColumnInfo> = z.object({
  name: z.string(),
  type: z.enum(["integer", "number", "text", "date"]),
  kind: z.enum(["continuous", "discrete", "categorical"]),
  role: z.enum(["input", "output", "ignore"]),
  declared: z.boolean().optional(),
  zoned: z.boolean().optional(),
  strayWords: z.array(z.string()).optional(),
  preparation: z
    .object({
      missing: z.array(z.string()).optional(),
      merges: z.array(z.tuple([z.string(), z.string()])).optional(),
      mergeCase: z.boolean().optional(),
      decimal: z.enum([".", ","]).optional(),
      dateOrder: z.enum(["dmy", "mdy"]).optional(),
      derived: derivationSchema.optional(),
    })
    .optional(),
});
