import * as z from "zod";

const FILTER_TESTS = ["=", "≠", "<", "≤", ">", "≥", "contains", "missing", "present"] as const;

export interface Filter {
  column: string;
  test: (typeof FILTER_TESTS)[number];
  /** As the user typed it. */
  value: string;
}

export const filterSchema: z.ZodType<Filter, Filter> = z.object({
  column: z.string(),
  test: z.enum(FILTER_TESTS),
  value: z.string(),
});

export const sortSchema = z.object({ column: z.string(), descending: z.boolean() });
export type Sort = z.output<typeof sortSchema>;

/** Which rows of a table show, and in what order. */
export const querySchema = z.object({
  filters: z.array(filterSchema).optional(),
  /** Text that some cell of the row must contain, in any letter case. */
  search: z.string().optional(),
  sort: sortSchema.optional(),
});
export type Query = z.output<typeof querySchema>;

const place = z.int().min(0);

/** A block of the cells that show. Each end is just past the block. */
export const areaSchema = z.object({ top: place, bottom: place, left: place, right: place });
export type Area = z.output<typeof areaSchema>;
