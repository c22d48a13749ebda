// Runs a recipe, and writes it as SQL.
import { claimName, type Notice, ReckonError, toNotice } from "../../base";
import type { Table } from "../table";
import { bin } from "./bin";
import { foldName, identifier, sqlNames } from "./catalog";
import type { SqlEngine } from "./engine";
import { group, pivot } from "./group";
import { join, type JoinMatch, matchJoin } from "./join";
import { distinct, filter } from "./rows";
import { runQuery } from "./sqlQuery";
import { selectList } from "./sqlText";
import { append, unpivot } from "./stack";
import { type Outcome, Side, type Stage } from "./stage";
import type { JoinStep, Recipe, SqlName, SqlStart, Step, TableKey } from "./stepSchema";

/** What a recipe runs with. */
export interface Workshop {
  engine: SqlEngine;
  /** Every table that there is, under its name in SQL. */
  names: readonly SqlName[];
  tableOf(key: TableKey): Promise<Table>;
}

/** A recipe's result, from which further steps can go on. */
export interface Prepared {
  table: Table;
  /** As it ran: with the edges that it cut, so that bands stay the same on other rows. */
  recipe: Recipe;
  notices: Notice[];
  /** In SQL: the name of the rows so far, and the queries that led to them. */
  relation: string;
  queries: [name: string, sql: string][];
}

export async function runRecipe({ start, steps }: Recipe, shop: Workshop): Promise<Prepared> {
  let prepared = await startRecipe(start, shop);
  for (const step of steps) prepared = await addStep(prepared, step, shop);
  return prepared;
}

export async function startRecipe(start: Recipe["start"], shop: Workshop): Promise<Prepared> {
  const recipe = { start, steps: [] };
  if ("table" in start) {
    const { rowCount, columns } = await shop.tableOf(start.table);
    const relation = relationOf(start.table, shop);
    return { table: { rowCount, columns }, recipe, notices: [], relation, queries: [] };
  }
  const known = shop.names.map(({ name }) => name);
  const selected = await runQuery(start, (key) => shop.tableOf(key), shop.engine, known);
  const relation = freeRelation("start", shop);
  return { ...selected, recipe, relation, queries: [[relation, standalone(start, shop)]] };
}

/** The query, made to run where its tables and columns have only their present names. */
function standalone({ sql, names }: SqlStart, shop: Workshop): string {
  const query = sql.replace(/;(?:\s|--.*)*$/, "");
  const former = names.flatMap(({ name, table, columns = [] }) => {
    const now = relationOf(table, shop);
    if (now === identifier(name) && columns.length === 0) return [];
    const renames = columns.map((pair) => pair.map(identifier).reverse().join(" AS "));
    const list = renames.length > 0 ? `* RENAME (${renames.join(", ")})` : "*";
    return `${identifier(name)} AS (SELECT ${list} FROM main.${now})`;
  });
  return former.length > 0 ? `WITH ${former.join(",\n")}\nFROM (\n${query}\n)` : query;
}

export async function addStep(before: Prepared, step: Step, shop: Workshop): Promise<Prepared> {
  const { start, steps } = before.recipe;
  const number = steps.length + 1;
  const numbered = (each: Notice): Notice => ({
    ...each,
    message: `Step ${number}: ${each.message}`,
  });
  try {
    const outcome = await runStep(step, await stageOf(before, step, shop));
    const relation = freeRelation(`step${number}`, shop);
    return {
      table: outcome.table,
      recipe: { start, steps: [...steps, outcome.settled ?? step] },
      notices: [...before.notices, ...(outcome.notices ?? []).map(numbered)],
      relation,
      queries: [...before.queries, [relation, outcome.sql]],
    };
  } catch (error) {
    throw error instanceof ReckonError ? ReckonError.from(numbered(toNotice(error))) : error;
  }
}

/** What a join would do, without doing it. */
export async function tryJoin(
  before: Prepared,
  step: JoinStep,
  shop: Workshop,
): Promise<JoinMatch> {
  return matchJoin(step, await stageOf(before, step, shop));
}

async function stageOf(before: Prepared, step: Step, shop: Workshop): Promise<Stage> {
  const own = new Side(before.table, before.relation);
  const other =
    "table" in step ? new Side(await shop.tableOf(step.table), relationOf(step.table, shop)) : own;
  return { own, other, engine: shop.engine };
}

function runStep(step: Step, stage: Stage): Outcome | Promise<Outcome> {
  const runners = { filter, join, group, append, pivot, unpivot, distinct, bin };
  return runners[step.kind](step as never, stage);
}

const relationOf = (key: TableKey, { names }: Workshop): string =>
  identifier(names.find(({ table }) => table === key)?.name ?? "deleted");

const freeRelation = (wanted: string, { names }: Workshop): string =>
  claimName(wanted, new Set(names.map(({ name }) => foldName(name))));

/** One query that gives the same table. */
export function sqlOf({ table, relation, queries }: Prepared): string {
  const names = table.columns.map(({ name }) => name);
  const inSql = sqlNames(names);
  const parts = [...queries];
  let last = `SELECT *\nFROM ${relation}`;
  if (inSql.some((name, at) => name !== names[at])) {
    const items = inSql.map((name, at) =>
      name === names[at]
        ? identifier(name)
        : `${identifier(name)} AS ${identifier(names[at] || name)}`,
    );
    last = `${selectList(items)}\nFROM ${relation}`;
  } else if (parts.length > 0) last = parts.pop()![1];
  const ahead = parts.map(([name, sql]) => `${name} AS (\n  ${indented(sql)}\n)`);
  return ahead.length > 0 ? `WITH ${ahead.join(",\n")}\n${last}` : last;
}

/** A line break inside a text or a name is part of it, so SQL that may have one stays as it is. */
function indented(sql: string): string {
  const mayHaveOne = (line: string): boolean =>
    /['"$]/.test(line.replace(/'[^']*'|"[^"]*"/g, "")) || line.includes("\\'");
  return sql.split("\n").some(mayHaveOne) ? sql : sql.replaceAll("\n", "\n  ");
}
