import * as z from "zod";
import { type Filter, filterSchema } from "../explore/querySchema";

/** A table's name in a program, and its id in a project. */
export type TableKey = string | number;

const STATISTICS = [
  "mean",
  "sum",
  "median",
  "min",
  "max",
  "std",
  "rows",
  "count",
  "distinct",
  "first",
  "last",
] as const;
export type Statistic = (typeof STATISTICS)[number];

/** `rows` counts rows and takes no column. The others skip missing values. */
export interface Measure {
  statistic: Statistic;
  column?: string;
}

/** A column of the rows so far, and one of the other table. */
export type ColumnPair = [own: string, other: string];

export interface FilterStep {
  kind: "filter";
  filters: Filter[];
  /** One passed filter keeps a row. Otherwise it must pass all. */
  any?: boolean;
}

export interface JoinStep {
  kind: "join";
  table: TableKey;
  on: ColumnPair[];
  /** Which rows stay: all the own ones (the default), those with a match, those without, or all of both. */
  keep?: "own" | "matched" | "unmatched" | "both";
  /** Keys match whatever their case, spaces and type. */
  loosely?: boolean;
  /** The other table's columns to bring in. By default, all but its keys. */
  columns?: string[];
}

export interface GroupStep {
  kind: "group";
  by: string[];
  summaries: (Measure & { name?: string })[];
}

export interface AppendStep {
  kind: "append";
  table: TableKey;
  /** Columns that belong together although their names differ. */
  pairs?: ColumnPair[];
}

export interface PivotStep extends Measure {
  kind: "pivot";
  by: string[];
  /** Each of its values becomes a column. */
  across: string;
}

export interface UnpivotStep {
  kind: "unpivot";
  columns: string[];
  namesTo?: string;
  valuesTo?: string;
}

export interface DistinctStep {
  kind: "distinct";
  /** Rows that agree in these are duplicates. By default, in all. */
  columns?: string[];
  keep?: "first" | "last";
}

export interface BinStep {
  kind: "bin";
  column: string;
  name?: string;
  /** Where each band but the first starts. Without them, `bands` are cut from the values. */
  edges?: number[];
  bands?: number;
  equal?: "counts" | "widths";
}

export type Step =
  FilterStep | JoinStep | GroupStep | AppendStep | PivotStep | UnpivotStep | DistinctStep | BinStep;

/** What a query calls a table, and those of its columns that have since got other names. */
export interface SqlName {
  name: string;
  table: TableKey;
  columns?: [inSql: string, now: string][];
}

export interface SqlStart {
  sql: string;
  names: SqlName[];
}

/** How a table is made from others. Plain JSON. */
export interface Recipe {
  start: { table: TableKey } | SqlStart;
  steps: Step[];
}

const MOST_BANDS = 1000;

const table = z.union([z.string(), z.int()]);
const column = z.string();
const columns = z.array(column);
const name = z.string().trim().min(1, "A name is needed").max(500).optional();
const pairs = z.array(z.tuple([column, column]));
const measure = { statistic: z.enum(STATISTICS), column: column.optional() };

const step = <Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  shape: Shape,
): z.ZodObject<{ kind: z.ZodLiteral<Kind> } & Shape, z.core.$strict> =>
  z.strictObject({ kind: z.literal(kind), ...shape });

export const stepSchema: z.ZodType<Step, Step> = z.discriminatedUnion("kind", [
  step("filter", { filters: z.array(filterSchema).min(1), any: z.boolean().optional() }),
  step("join", {
    table,
    on: pairs.min(1),
    keep: z.enum(["own", "matched", "unmatched", "both"]).optional(),
    loosely: z.boolean().optional(),
    columns: columns.optional(),
  }),
  step("group", { by: columns, summaries: z.array(z.strictObject({ ...measure, name })) }),
  step("append", { table, pairs: pairs.optional() }),
  step("pivot", { by: columns, across: column, ...measure }),
  step("unpivot", { columns, namesTo: name, valuesTo: name }),
  step("distinct", { columns: columns.optional(), keep: z.enum(["first", "last"]).optional() }),
  step("bin", {
    column,
    name,
    edges: z.array(z.number()).max(MOST_BANDS).optional(),
    bands: z.int().min(2).max(MOST_BANDS).optional(),
    equal: z.enum(["counts", "widths"]).optional(),
  }),
]);

export const recipeSchema: z.ZodType<Recipe, Recipe> = z.object({
  start: z.union([
    z.strictObject({ table }),
    z.strictObject({
      sql: z.string().max(1_000_000),
      names: z.array(z.object({ name: z.string(), table, columns: pairs.optional() })),
    }),
  ]),
  steps: z.array(stepSchema).max(200),
});

/** The tables that a recipe reads, the one that it starts from first. */
export function tablesOf({ start, steps }: Recipe): TableKey[] {
  const holders = [...("sql" in start ? start.names : [start]), ...steps];
  return [...new Set(holders.flatMap((holder) => ("table" in holder ? holder.table : [])))];
}

export function withTables(
  { start, steps }: Recipe,
  replace: (table: TableKey) => TableKey,
): Recipe {
  const follow = <Holder extends object>(holder: Holder): Holder =>
    "table" in holder ? { ...holder, table: replace(holder.table as TableKey) } : holder;
  return {
    start: "sql" in start ? { ...start, names: start.names.map(follow) } : follow(start),
    steps: steps.map(follow),
  };
}
