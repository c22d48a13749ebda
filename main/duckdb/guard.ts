// DuckDB's own lock leaves one door open: the folder that it spills to. So a query may call only
// table functions that read nothing, and it cannot spell the folder's name, which is drawn after
// the query was written.
import type { DuckDBConnection } from "@duckdb/node-api";
import { ReckonError } from "../../core/base";
import { wordsOf } from "../../core/data";
import { outOfReach, placeIn } from "./errors";

const HARMLESS = [
  "range",
  "generate_series",
  "unnest",
  "repeat",
  "json_each",
  "json_tree",
  "summary",
];

/** The fields of DuckDB's syntax tree that matter here. */
interface Node {
  type?: unknown;
  query_location: number;
  table_name: string;
  function: { function_name: string };
}

export const onlySelect = (): ReckonError =>
  new ReckonError("Only a query can run here: one that starts with SELECT, WITH, FROM or PIVOT.", {
    line: 1,
    column: 1,
    code: "sql-refused",
  });

async function textsOf(
  connection: DuckDBConnection,
  sql: string,
  ...values: string[]
): Promise<string[]> {
  return (await connection.runAndReadAll(sql, values)).getRows().map(([text]) => String(text));
}

/** Throws unless `sql` keeps to `tables`. It only parses: binding a query opens its files. */
export async function guard(
  connection: DuckDBConnection,
  sql: string,
  tables: string[],
): Promise<void> {
  const words = wordsOf(sql);
  if (words.every((word) => word === ";"))
    throw new ReckonError("The query is empty.", { code: "sql" });
  if (sql.includes("\0")) {
    const place = placeIn(sql, Buffer.from(sql).indexOf(0));
    throw new ReckonError("A query cannot hold the character 0.", { ...place, code: "sql" });
  }
  const [json] = await textsOf(connection, "SELECT json_serialize_sql($1::VARCHAR)", sql);
  const tree = JSON.parse(json, (_, node: Node | null) => {
    const readsFile =
      node?.type === "TABLE_FUNCTION"
        ? !HARMLESS.includes(node.function.function_name.toLowerCase())
        : node?.type === "BASE_TABLE" &&
          /[\\/]/.test(node.table_name) &&
          !isAmong(node.table_name, tables);
    if (readsFile) throw outOfReach(placeIn(sql, Math.min(node!.query_location, 2 ** 31)));
    return node;
  }) as { error: boolean; error_type?: string };
  if (!tree.error) return;
  if (tree.error_type === "parser") await connection.extractStatements(sql); // throws with the place
  if (!/^(select|with|from|pivot|pivot_wider|\()$/.test(words[0])) throw onlySelect();
  await guardByText(connection, sql);
}

const isAmong = (name: string, names: string[]): boolean =>
  names.some((each) => each.toLowerCase() === name.toLowerCase());

/** DuckDB gives no tree for a PIVOT. There, whatever might call a table function is refused. */
async function guardByText(connection: DuckDBConnection, sql: string): Promise<void> {
  const functions = await textsOf(
    connection,
    "SELECT DISTINCT function_name FROM duckdb_functions() WHERE function_type LIKE 'table%'",
  );
  const names = functions.filter((name) => !HARMLESS.includes(name)).join("|");
  const call = new RegExp(String.raw`\b(?:${names})[^!#-&(-~]*(?:\(|--|/\*)|\bu&["']`, "i").exec(
    sql,
  );
  if (call) throw outOfReach(placeIn(sql, Buffer.byteLength(sql.slice(0, call.index))));
}
