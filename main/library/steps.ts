import { type Notice, ReckonError, refuseUnknown, withWarnings } from "../../core/base";
import { type Step, stepSchema, type Table } from "../../core/data";
import { applySteps, type NamedTables, queryTables } from "../../core/usecases";
import { duckDb, type EngineOptions } from "../duckdb/engine";
import { checkedText, type Data, toTable } from "./arguments";

export interface QueryResult {
  table: Table;
  notices: Notice[];
  warnings: string[];
}

export interface StepsResult extends QueryResult {
  /** As they ran, with the edges that a bin has cut: for doing the same to other rows. */
  steps: Step[];
  /** A query that gives the same table, in which the rows that the steps start from are `data`. */
  sql: string;
}

export interface StepsOptions extends EngineOptions {
  /** Those that joins and appends name. */
  tables?: Record<string, Data>;
}

const ENGINE_OPTIONS = ["signal", "memoryLimit"];
const START = "data";

const byName = (tables: Record<string, Data>): NamedTables =>
  new Map(Object.entries(tables).map(([name, data]) => [name, toTable(data)]));

/** Runs one SELECT, in DuckDB's SQL, over tables by name. It can reach nothing else. */
export async function query(
  sql: string,
  tables: Record<string, Data> = {},
  options: EngineOptions = {},
): Promise<QueryResult> {
  refuseUnknown(options, ENGINE_OPTIONS);
  const text = checkedText(sql, "The query");
  return withWarnings(await queryTables(text, byName(tables), duckDb(options)));
}

/** Filters, joins, groups, appends, pivots, unpivots, removes duplicates and bins, in order. */
export async function runSteps(
  data: Data,
  steps: Step[],
  options: StepsOptions = {},
): Promise<StepsResult> {
  refuseUnknown(options, [...ENGINE_OPTIONS, "tables"]);
  if (!Array.isArray(steps)) throw new ReckonError("The steps must be an array.");
  if (options.tables && START in options.tables)
    throw new ReckonError(`"${START}" is the name of the first table.`, {
      hint: "Choose another.",
    });
  const tables = byName({ [START]: data, ...options.tables });
  return withWarnings(await applySteps(START, steps.map(checkedStep), tables, duckDb(options)));
}

function checkedStep(step: Step, at: number): Step {
  const { data, error } = stepSchema.safeParse(step);
  if (data) return data;
  const [{ path, message }] = error.issues;
  const subject = path.length > 0 ? `"${path.join(".")}"` : "It";
  throw new ReckonError(`Step ${at + 1}: ${subject} is wrong (${message}).`);
}
