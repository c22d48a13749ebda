import * as z from "zod";
import { FORMAT_NAMES } from "../formats/catalog";
import { DATE_ORDERS } from "../values/dates";
import type { ReadOptions } from "./options";

const spelling = {
  decimal: z.enum([".", ","]).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  lastYear: z.int().min(100).max(9999).optional(),
};

const cleaning = {
  ...spelling,
  missing: z.array(z.string()).optional(),
  mergeCase: z.boolean().optional(),
  mergeYesNo: z.boolean().optional(),
};

const columnOptionsSchema = z.strictObject({
  ...cleaning,
  name: z.string(),
  type: z.enum(["integer", "number", "text", "date"]).optional(),
  kind: z.enum(["continuous", "discrete", "categorical"]).optional(),
  role: z.enum(["input", "output", "ignore"]).optional(),
  strayAsMissing: z.boolean().optional(),
  exact: z.boolean().optional(),
  optional: z.boolean().optional(),
  usual: z
    .strictObject({
      ...spelling,
      keepNa: z.boolean().optional(),
      notation: z.enum(["accounting", "months"]).optional(),
    })
    .optional(),
});

/** Validates read options that were stored or came from the window. */
export const readOptionsSchema: z.ZodType<ReadOptions> = z.strictObject({
  ...cleaning,
  format: z.enum(FORMAT_NAMES).optional(),
  encoding: z.string().optional(),
  delimiter: z.string().length(1).optional(),
  sheet: z.string().optional(),
  header: z.boolean().optional(),
  headerRows: z.int().min(1).optional(),
  rowNames: z.boolean().optional(),
  trustQuotes: z.boolean().optional(),
  firstLine: z.int().min(1).optional(),
  lastLine: z.int().min(1).optional(),
  keepNotes: z.boolean().optional(),
  skipTotals: z.boolean().optional(),
  columns: z.array(columnOptionsSchema).optional(),
  derive: z.union([z.array(z.string()), z.record(z.string(), z.string())]).optional(),
});
