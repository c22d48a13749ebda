import * as z from "zod";
import type { Call, Formula } from "../formula";
import { formulaSchema, isColumn, partsOf, windowTestSchema } from "../formula";
import type { Derivation, Preparation } from "./preparation";
import { formulaTypeOf, MOST_PARTS, partCount } from "./preparation";
import type { ColumnInfo } from "./table";
import { DATE_ORDERS } from "./values/dates";

const source: z.ZodType<ColumnInfo> = z.lazy(() => columnInfoSchema);

/** A derivation as projects and models of format 1 may hold it, turned into a formula. */
export const firstDerivationSchema = z
  .discriminatedUnion("kind", [
    z.object({ kind: z.literal("unary"), operation: z.string(), source }),
    z.object({
      kind: z.literal("binary"),
      operation: z.string(),
      source,
      operand: z.number().or(source),
    }),
    z.object({ kind: z.literal("delta"), source }),
    z.object({
      kind: z.literal("window"),
      combine: z.enum(["union", "intersection"]),
      tests: z.array(windowTestSchema.extend({ source, time: source.optional() })).min(1),
    }),
  ])
  .transform((old) => {
    const sources = new Map<string, ColumnInfo>();
    const leaf = (info: ColumnInfo | number): Formula => {
      if (typeof info === "number") return info;
      sources.set(info.name, info);
      return { column: info.name };
    };
    let formula: { op: string; args: unknown[] };
    if (old.kind === "window") {
      const tests = old.tests.map(({ source, time, ...test }): Call => {
        const args = [leaf(source), time ? leaf(time) : { op: "rowNumber" as const, args: [] }];
        return { op: "window", args, test };
      });
      const op = old.combine === "union" ? "or" : "and";
      formula = tests.reduce((all, test) => ({ op, args: [all, test] }));
    } else if (old.kind === "binary") {
      const addsTime =
        old.operation === "add" && old.source.type === "date" && typeof old.operand !== "number";
      formula = {
        op: addsTime ? "atTime" : old.operation,
        args: [old.source, old.operand].map(leaf),
      };
    } else formula = { op: "operation" in old ? old.operation : "delta", args: [leaf(old.source)] };
    return { formula, sources: [...sources.values()] };
  });

function namesItsSources({ formula, sources }: Derivation): boolean {
  const types = new Map(sources.map((each) => [each.name, formulaTypeOf(each)]));
  return partsOf(formula)
    .filter(isColumn)
    .every(
      ({ column, type }) => types.has(column) && types.get(column) === (type ?? types.get(column)),
    );
}

const derivationSchema: z.ZodType<Derivation> = z.preprocess(
  (stored) => firstDerivationSchema.safeParse(stored).data ?? stored,
  z
    .object({ formula: formulaSchema, sources: z.array(source) })
    .refine(namesItsSources, "A column of the formula is not among its sources")
    .refine((derived) => partCount(derived) <= MOST_PARTS, "The formula has too many parts"),
);

/** Validates a stored preparation, and brings it up to date. */
export const preparationSchema: z.ZodType<Preparation> = z.object({
  missing: z.array(z.string()).optional(),
  merges: z.array(z.tuple([z.string(), z.string()])).optional(),
  mergeCase: z.boolean().optional(),
  decimal: z.enum([".", ","]).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  lastYear: z.int().optional(),
  notation: z.enum(["accounting", "months"]).optional(),
  keepNa: z.boolean().optional(),
  derived: derivationSchema.optional(),
});

/** Validates a stored column description, and brings it up to date. */
export const columnInfoSchema: z.ZodType<ColumnInfo> = z.object({
  name: z.string(),
  type: z.enum(["integer", "number", "text", "date"]),
  kind: z.enum(["continuous", "discrete", "categorical"]),
  role: z.enum(["input", "output", "ignore"]),
  declared: z.boolean().optional(),
  zoned: z.boolean().optional(),
  openOrders: z.array(z.enum(DATE_ORDERS)).optional(),
  strayWords: z.array(z.string()).optional(),
  preparation: preparationSchema.optional(),
});
