// A query that holds a database's answers to Reckon's.
import { exactJson, longDigits, ReckonError } from "../../base";
import type { SqlTerm, SqlWriter } from "../../formula";
import type { Json } from "../../rules";
import type { CheckedRow, Decision } from "../decision";
import { queryOf, type SqlOptions, withRemedies } from "./query";

/** Databases differ in the last digits of `exp` and the like. */
const TOLERANCE = "1e-9";

/**
 * The export's own text over `rows`, which it carries, so it needs no table. It gives one row:
 * `checked`, `wrong`, and `first_wrong`, which counts from 1.
 */
export function sqlCheck(
  decision: Decision,
  options: SqlOptions,
  rows: readonly CheckedRow[],
): string {
  if (rows.length === 0) throw new ReckonError("A check needs at least one row.");
  return withRemedies(options, (sql) => {
    const { text, reads, added, error } = queryOf(sql, decision, "reckon_check", options.prefix);
    const columns = [
      ["reckon_number", rows.map((_, at) => String(at + 1))],
      ["reckon_fails", rows.map(({ answer }) => (answer ? "FALSE" : "TRUE"))],
      ...reads.map(
        (name) =>
          [
            sql.identifier(name),
            literals(
              sql,
              rows.map(({ row }) => (Object.hasOwn(row, name) ? row[name] : null)),
            ),
          ] as const,
      ),
      ...added.map(
        ({ pick, term }, at) =>
          [
            `reckon_wanted_${at + 1}`,
            literals(
              sql,
              rows.map(({ answer }) => answer && pick(answer)),
              term.type,
            ),
          ] as const,
      ),
    ] as const;
    const agreements = added.map(({ name, term }, at) =>
      agreement(sql, sql.identifier(name), `reckon_wanted_${at + 1}`, term),
    );
    const wrongs = [
      `reckon_fails <> (${sql.identifier(error)} IS NOT NULL)`,
      ...agreements.map((each) => `(${each}) IS NOT TRUE`),
    ];
    const values = rows.map((_, row) => `  (${columns.map(([, cells]) => cells[row]).join(", ")})`);
    return `-- Checks an export from Reckon in ${sql.dialect.title}, on rows of its own. All is well if "wrong" is 0.
WITH reckon_check (${columns.map(([name]) => name).join(", ")}) AS (VALUES
${values.join(",\n")}),
reckon_result AS (
${text}),
reckon_verdict AS (SELECT CASE
${wrongs.map((wrong) => `  WHEN ${wrong} THEN reckon_number`).join("\n")}
  END AS wrong_row FROM reckon_result)
SELECT count(*) AS checked, count(wrong_row) AS wrong, min(wrong_row) AS first_wrong FROM reckon_verdict
`;
  });
}

/** A column has one type: Booleans, doubles, or else text. `type` is that of the column that it is held to. */
function literals(sql: SqlWriter, cells: readonly Json[], type?: SqlTerm["type"]): string[] {
  const areAll = (kind: string): boolean =>
    cells.every((cell) => cell === null || typeof cell === kind);
  const isFlags = type ? type === "flag" : areAll("boolean");
  const isNumbers = type ? type === "number" : areAll("number");
  const written = (term: SqlTerm): string => (term.piece as { literal: string }).literal;
  return cells.map((cell) => {
    if (cell === null)
      return written(sql.unknown(isFlags ? "flag" : isNumbers ? "number" : "text"));
    if (isFlags) return written(sql.truth(cell === true));
    if (isNumbers) return written(sql.term(Number(longDigits(cell) ?? cell)));
    return written(
      sql.term(typeof cell === "string" ? cell : (longDigits(cell) ?? exactJson(cell))),
    );
  });
}

function agreement(sql: SqlWriter, got: string, wanted: string, { type, places }: SqlTerm): string {
  const decimal =
    sql.name === "sqlite" ? "REAL" : sql.dialect.units ? `DECIMAL(38, ${places! + 4})` : "numeric";
  const cast = type === "date" ? sql.worded("TIMESTAMP") : type === "decimal" && decimal;
  const same =
    type === "number"
      ? `abs(${got} - ${wanted}) <= ${TOLERANCE} * (1 + abs(${wanted}))`
      : [got, wanted].map((side) => (cast ? `CAST(${side} AS ${cast})` : side)).join(" = ");
  return `${got} IS NULL AND ${wanted} IS NULL OR ${same}`;
}
