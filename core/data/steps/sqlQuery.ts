// A user's query over tables.
import { notice, type Notice, ReckonError, suggestName } from "../../base";
import type { Column, Table } from "../table";
import { restored, withoutFormula, withValidFormulas } from "./carry";
import { foldName, freeNames, sqlNames } from "./catalog";
import type { Selected, SqlEngine } from "./engine";
import { tableWordsOf, wordsOf } from "./sqlText";
import type { SqlName, SqlStart, TableKey } from "./stepSchema";

/**
 * The query with just the tables that it names. Of several that are offered under one name, the
 * first has it. An old name of a column is dropped once the query no longer uses it.
 */
export function bindQuery(sql: string, offered: readonly SqlName[]): SqlStart {
  const wanted = tableWordsOf(sql);
  const words = new Set(wordsOf(sql));
  const names = offered
    .filter(({ name }) => wanted.delete(foldName(name)))
    .map(({ name, table, columns = [] }) => {
      const used = columns.filter(([inSql]) => words.has(foldName(inSql)));
      return { name, table, ...(used.length > 0 && { columns: used }) };
    });
  return { sql, names };
}

/** Each table under the name that it has in SQL. */
export function offerTables(tables: readonly { name: string; table: TableKey }[]): SqlName[] {
  return sqlNames(tables.map(({ name }) => name)).map((name, at) => ({
    name,
    table: tables[at].table,
  }));
}

/** `known` are the names of all the tables that a query could have named. */
export async function runQuery(
  { sql, names }: SqlStart,
  tableOf: (key: TableKey) => Promise<Table>,
  engine: SqlEngine,
  known: readonly string[],
): Promise<Selected> {
  const tables = new Map<string, Table>();
  /** By their folded names in SQL. Where two tables have one, the first's. */
  const sources = new Map<string, { inSql: string; column: Column }>();
  const notices: Notice[] = [];
  for (const { name, table: key, columns: renamed = [] } of names) {
    const { rowCount, columns } = await tableOf(key);
    const former = new Map(renamed.map(([inSql, now]) => [now, inSql]));
    // A former name comes first, in case another column has since taken it.
    const ordered = columns.toSorted((a, b) => +former.has(b.name) - +former.has(a.name));
    const wanted = ordered.map((column) => former.get(column.name) ?? column.name);
    const inSql = new Map(sqlNames(wanted).map((each, at) => [ordered[at], each]));
    for (const [column, each] of inSql) {
      const own = former.has(column.name) ? withoutFormula({ ...column, name: each }) : column;
      if (!sources.has(foldName(each))) sources.set(foldName(each), { inSql: each, column: own });
      if (each === own.name) continue;
      const message = `SQL ignores case, so the column "${own.name}" of ${name} is called "${each}" there.`;
      notices.push(notice("sql-name", message));
    }
    tables.set(name, { rowCount, columns: columns.map((c) => ({ ...c, name: inSql.get(c)! })) });
  }

  const selected = await engine(tables, (database) => database.selectGuarded(sql)).catch(
    (error: unknown) => {
      throw error instanceof ReckonError && error.code === "no-table"
        ? withSuggestion(error, sql, known)
        : error;
    },
  );

  // A column has passed through if it has a source's name, and the query gives nothing that name.
  const words = wordsOf(sql);
  const given = new Set(words.filter((_, at) => words[at - 1] === "as" || words[at - 1] === ")"));
  const mixesRows =
    names.length > 1 || words.some((word) => /^(join|union|rollup|cube|sets)$/.test(word));
  const columns = selected.table.columns.map((column) => {
    const source = sources.get(foldName(column.name));
    if (!source || given.has(foldName(column.name))) return column;
    const name = column.name === source.inSql ? source.column.name : column.name;
    const carried = restored({ ...column, name }, source.column);
    const lostSource = carried.preparation?.derived?.sources.some((each) =>
      given.has(foldName(each.name)),
    );
    return mixesRows || lostSource ? withoutFormula(carried) : carried;
  });
  const free = freeNames(columns.map(({ name }) => name));
  return {
    table: {
      rowCount: selected.table.rowCount,
      columns: withValidFormulas(columns.map((column, at) => ({ ...column, name: free[at] }))),
    },
    notices: [...notices, ...selected.notices],
  };
}

/** The engine knows only the tables that the query names, so it cannot suggest another. */
function withSuggestion(error: ReckonError, sql: string, known: readonly string[]): ReckonError {
  const { line = 1, column = 1 } = error.place;
  const [misspelt = ""] = wordsOf(sql.split("\n")[line - 1].slice(column - 1));
  const hint = known.length === 0 ? "No table was given." : suggestName(misspelt, known);
  return new ReckonError(error.reason, { ...error.place, code: error.code, hint });
}
