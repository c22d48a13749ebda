// A decision as one SELECT.
import { checkChoice, ReckonError, type Remedy, toNotice } from "../../base";
import {
  layersOf,
  SQL_DIALECTS,
  SqlCell,
  type SqlDialect,
  type SqlTerm,
  SqlWriter,
} from "../../formula";
import { createPredictor, scoreNames } from "../../learning";
import type { Json } from "../../rules";
import type { Decision, ModelDecision } from "../decision";
import { answerInSql } from "./model";
import { outputsInSql } from "./rules";

export interface SqlOptions {
  dialect: SqlDialect;
  /** A table or a view, by default `input`. Dots part its schema from it, unless they are in double quotes. */
  from?: string;
  /** Goes before the name of each column that the query adds. */
  prefix?: string;
}

/** A column that the query adds. */
export interface Added {
  name: string;
  term: SqlTerm;
  /** Its value, from Reckon's answer for the row. */
  pick(answer: Record<string, Json>): Json;
}

export interface Query {
  text: string;
  /** The table's columns that it reads. */
  reads: string[];
  added: Added[];
  /** The name of the last column, which says why a row has no answer. */
  error: string;
}

const ERROR = "reckon_error";
/** The table, and the column that holds or identifies its row. */
const [TABLE, ROW] = ["reckon_input", "reckon_row"];

/** Refuses, with the code `no-form`, what the dialect cannot compute exactly. */
export function toSql(decision: Decision, options: SqlOptions): string {
  return withRemedies(options, (sql) => {
    const { text } = queryOf(
      sql,
      decision,
      tableName(sql, options.from ?? "input"),
      options.prefix,
    );
    return `-- Exported from Reckon for ${sql.dialect.title}. It gives the table's columns, and then the answers.
-- A row that has none gets NULLs, and the reason in the last column.
${text}\n`;
  });
}

/** A refusal names the first other dialect that can do the work, or else another format. */
export function withRemedies({ dialect }: SqlOptions, write: (sql: SqlWriter) => string): string {
  checkChoice(dialect, SQL_DIALECTS, "dialect");
  const isRefusal = (error: unknown): boolean =>
    error instanceof ReckonError && error.code === "no-form";
  try {
    return write(new SqlWriter(dialect));
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const able = SQL_DIALECTS.filter((other) => other !== dialect)
      .map((other) => new SqlWriter(other))
      .find((sql) => {
        try {
          return write(sql);
        } catch (other) {
          if (isRefusal(other)) return false;
          throw other;
        }
      });
    const remedies: Remedy[] = [
      ...(able
        ? [{ text: `${able.dialect.title} can take it.`, options: { dialect: able.name } }]
        : []),
      { text: "A Python module can take it.", options: { format: "python" } },
    ];
    throw ReckonError.from({ ...toNotice(error), remedies });
  }
}

function tableName(sql: SqlWriter, from: string): string {
  const part = /"(?:[^"]|"")+"(?=\.|$)|[^.]+/g;
  const parts = from.match(part);
  if (parts?.join(".") !== from)
    throw new ReckonError(`"${from}" is no name of a table.`, {
      hint: "Write it as loans or as sales.loans.",
    });
  return parts
    .map((name) =>
      sql.identifier(/^".+"$/s.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name),
    )
    .join(".");
}

/** `table` is SQL. */
export function queryOf(sql: SqlWriter, decision: Decision, table: string, prefix = ""): Query {
  const { nameKey } = sql.dialect;
  const reads =
    "model" in decision
      ? createPredictor(decision.model).columns
      : decision.flat.inputs.map(({ name }) => name);
  const taken = new Map<string, string>();
  for (const name of reads) {
    if (taken.has(nameKey(name)))
      sql.refuse(`takes the columns "${taken.get(nameKey(name))}" and "${name}" for one`);
    taken.set(nameKey(name), name);
  }
  const claim = (wanted: string): string => {
    let name = prefix + wanted;
    // A name that the database cuts short must lose its end to the number.
    const stem =
      nameKey(`${name}_9999`).length < name.length + 5
        ? name.slice(0, nameKey(name).length - 5)
        : name;
    for (let copy = 2; taken.has(nameKey(name)); copy++) name = `${stem}_${copy}`;
    taken.set(nameKey(name), name);
    return name;
  };
  const wanted: Added[] =
    "model" in decision
      ? modelColumns(sql, decision)
      : [...outputsInSql(sql, decision)].map(([name, term]) => ({
          name,
          term,
          pick: (answer) => answer[name],
        }));
  const added = wanted.map((column) => ({ ...column, name: claim(column.name) }));
  const error = claim(ERROR);

  const reason = sql.error();
  const terms = [
    ...added.map(({ term }) => sql.where(sql.flag("$0 IS NULL", reason), term)),
    reason,
  ];
  const names = [...added.map(({ name }) => name), error].map((name) => sql.identifier(name));
  const frame = FRAMES[sql.name](
    table,
    reads.map((name) => `${TABLE}.${sql.identifier(name)}`),
  );
  const layers = layersOf(
    sql,
    terms.map((term) => sql.other(sql.dialect.patterns.fence ?? "$0", term).piece),
    TABLE,
    frame.row ? [ROW] : [],
  );
  const selects = layers.lists.map((list, at) => {
    const items =
      at > 0
        ? list
        : frame.row
          ? [`${frame.row} AS ${ROW}`, ...list]
          : list.length > 0
            ? list
            : ["1"];
    const source = at > 0 ? `\n  FROM reckon_${at}` : frame.start(names);
    return `reckon_${at + 1} AS (SELECT\n  ${items.join(",\n  ")}${source}${sql.dialect.barrier})`;
  });
  const results = layers.names.map((column, at) => `${column} AS ${names[at]}`).join(", ");
  const text = frame.whole(
    `WITH ${selects.join(",\n")}`,
    results,
    `reckon_${selects.length}`,
    names.join(", "),
  );
  return { text, reads, added, error };
}

/** Named as in a table of predictions. */
function modelColumns(sql: SqlWriter, { model }: ModelDecision): Added[] {
  const { prediction, scores } = answerInSql(sql, model, (name) => new SqlCell(sql, name));
  const each = (start: string): Added[] =>
    scoreNames(model.output).map((name, at) => ({
      name: `${start}_${name}`,
      term: scores[at],
      pick: (answer) => (answer.scores as Record<string, Json>)[name],
    }));
  const isValue = model.output.task === "regression";
  if (isValue && scores.length > 1) return each("prediction");
  const pick: Added["pick"] = ({ prediction }) =>
    Array.isArray(prediction) ? (prediction as string[]).join(", ") : prediction;
  return [{ name: "prediction", term: prediction, pick }, ...(isValue ? [] : each("score"))];
}

/**
 * How the table's own columns, which are not known, reach the result without the working ones. In
 * each, a column of the table that is named like an added one makes that name ambiguous, and the
 * database refuses the query. Otherwise a reader of the result could get the wrong one of the two.
 */
interface Frame {
  /** What each layer passes on. */
  row?: string;
  /** Ends the first layer. */
  start(names: string[]): string;
  whole(layers: string, results: string, last: string, names: string): string;
}

const packed =
  (row: string) =>
  (table: string): Frame => ({
    row,
    start: (names) => `
  FROM ${table} AS ${TABLE}
  -- If a name is ambiguous here, the table already has a column that this query adds.
  WHERE NOT EXISTS (SELECT ${names.join(", ")} FROM ${table} AS reckon_own
    CROSS JOIN (SELECT ${names.map((name) => `1 AS ${name}`).join(", ")}) AS reckon_added WHERE FALSE)`,
    whole: (layers, results, last) => `${layers}\nSELECT ${ROW}.*, ${results}\nFROM ${last}`,
  });

const beside = (table: string, names: string): string =>
  `-- If a name is ambiguous here, the table already has a column that this query adds.
SELECT ${TABLE}.*, ${names}\nFROM ${table} AS ${TABLE}`;

const FRAMES: Record<SqlDialect, (table: string, cells: string[]) => Frame> = {
  duckdb: packed(TABLE),
  spark: packed(`struct(${TABLE}.*)`),
  postgres: (table) => ({
    start: () => "",
    whole: (layers, results, last, names) =>
      `${beside(table, names)} CROSS JOIN LATERAL (\n${layers}\nSELECT ${results} FROM ${last}) AS reckon_answer`,
  }),
  // A view has no row ids, so the answers are found by the cells that they were made from.
  sqlite(table, cells) {
    const quoted = cells.map((cell) => `quote(${cell})`);
    const runs = [];
    for (let at = 0; at < quoted.length; at += 100)
      runs.push(`(${quoted.slice(at, at + 100).join(" || ',' || ")})`);
    const row = runs.join(" || ',' || ") || "''";
    return {
      row,
      start: () => `\n  FROM ${table} AS ${TABLE} GROUP BY 1`,
      whole: (layers, results, last, names) =>
        `${layers}\n${beside(table, names)} LEFT JOIN (SELECT ${ROW}, ${results} FROM ${last}) AS reckon_answer\n  ON reckon_answer.${ROW} = ${row}`,
    };
  },
};
