import * as z from "zod";
import { formulaSchema } from "../../formula";
import { firstDerivationSchema } from "../columnSchema";
import { readOptionsSchema } from "../read/optionsSchema";
import { DATE_ORDERS } from "../values/dates";
import { sortSchema } from "./querySchema";

const column = z.string();
const name = z.string().trim().min(1, "A name is needed").max(500);
const rows = z.union([z.array(z.int().min(0)), z.instanceof(Int32Array)]);

/** Edits that mean the same on other rows, so that they can be made again after a reload. */
export const choiceSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("role"),
    columns: z.array(column),
    role: z.enum(["input", "output", "ignore"]),
  }),
  z.object({
    kind: z.literal("type"),
    column,
    type: z.enum(["number", "text", "date"]),
    /** Whatever does not fit the type becomes missing. Otherwise it is an error. */
    strayAsMissing: z.boolean().optional(),
    dateOrder: z.enum(DATE_ORDERS).optional(),
  }),
  z.object({ kind: z.literal("missing"), column, value: z.string() }),
  z.object({ kind: z.literal("merge"), column, from: z.string(), to: z.string() }),
  z.object({ kind: z.literal("mergeCase"), column }),
  z.object({ kind: z.literal("rename"), column, name }),
  z.object({ kind: z.literal("deleteColumn"), column }),
  z.object({
    kind: z.literal("derive"),
    name,
    formula: formulaSchema,
    /** It is the new formula of the derived column of that name, if there is one. */
    replaces: z.boolean().optional(),
  }),
  sortSchema.extend({ kind: z.literal("sort") }),
]);
export type Choice = z.output<typeof choiceSchema>;

export const editSchema = z.discriminatedUnion("kind", [
  choiceSchema,
  /** `texts` are rows of typed values, which repeat if there are too few. */
  z.object({
    kind: z.literal("cells"),
    rows,
    columns: z.array(column),
    texts: z.array(z.array(z.string()).min(1)).min(1),
  }),
  z.object({ kind: z.literal("deleteRows"), rows }),
  z.object({ kind: z.literal("addRow") }),
]);
export type Edit = z.output<typeof editSchema>;

/** Projects of format 1 may hold a derivation in place of the formula. */
const firstDeriveSchema = z
  .looseObject({ derived: firstDerivationSchema })
  .transform(({ derived, ...choice }): unknown => ({ ...choice, formula: derived.formula }))
  .pipe(choiceSchema);

/** Where a table came from and what the user chose, so that it can be read again. It is stored. */
export const originSchema = z.object({
  format: z.literal(1),
  path: z.string(),
  options: readOptionsSchema,
  /** How the file was read in the end, whether chosen or detected. */
  detected: readOptionsSchema.optional(),
  /** The names that the file gave its columns. */
  heading: z.array(z.string()).optional(),
  choices: z.array(choiceSchema.or(firstDeriveSchema)),
  /** Cells or rows were edited, which a reload does not keep. */
  edited: z.boolean(),
});
export type Origin = z.output<typeof originSchema>;
