// Steps that keep some rows as they are: filter, and remove duplicates.
import { ReckonError } from "../../base";
import type { Filter } from "../explore/querySchema";
import { limitOf } from "../explore/query";
import type { Column } from "../table";
import { DAY } from "../values/dates";
import { quantityLiteral, textLiteral } from "./sqlText";
import { numbersIn, type Outcome, type Side, type Stage } from "./stage";
import type { DistinctStep, FilterStep } from "./stepSchema";

const SIGNS = { "=": "=", "≠": "<>", "<": "<", "≤": "<=", ">": ">", "≥": ">=" };

function conditionOf(own: Side, { column: name, test, value }: Filter): string {
  const [column, sql] = [own.column(name), own.sql(name)];
  if (test === "missing") return `${sql} IS NULL`;
  if (test === "present") return `${sql} IS NOT NULL`;
  if (test === "contains") {
    if (column.type === "text") return `contains(lower(${sql}), lower(${textLiteral(value)}))`;
    throw new ReckonError(`"${name}" holds no text, so it contains none.`, {
      hint: "Compare it with a value instead.",
    });
  }
  if (column.type === "text") return `${sql} ${SIGNS[test]} ${textLiteral(value)}`;
  const { limit, meansWholeDay } = limitOf(column, value);
  const isDay = meansWholeDay && limit % DAY === 0;
  return `${isDay ? `${sql}::DATE` : sql} ${SIGNS[test]} ${quantityLiteral(column, limit)}`;
}

export async function filter(
  { filters, any }: FilterStep,
  { own, engine }: Stage,
): Promise<Outcome> {
  const conditions = filters.map((each) => conditionOf(own, each));
  const where = `WHERE ${conditions.join(any ? "\n  OR " : "\n  AND ")}`;
  const loaded = own.loading(filters.map(({ column }) => column));
  const { table } = await engine(new Map([["a", loaded]]), (database) =>
    database.select(`SELECT ${own.row} FROM a ${where}`),
  );
  return {
    table: { rowCount: table.rowCount, columns: own.take(numbersIn(table)) },
    sql: `SELECT *\nFROM ${own.relation}\n${where}`,
  };
}

/** Codes are equal where their texts are, and are quicker to move and compare. */
function asCodes(column: Column): Column {
  if (column.type !== "text") return column;
  return { ...column, type: "integer", values: new Float64Array(column.codes) };
}

export async function distinct(step: DistinctStep, { own, engine }: Stage): Promise<Outcome> {
  const names = step.columns?.length ? step.columns : own.names;
  const keys = names.map((name) => own.sql(name)).join(", ");
  const kept = `${step.keep === "last" ? "max" : "min"}(${own.row})`;
  const { table } = await engine(new Map([["a", own.loading(names, asCodes)]]), (database) =>
    database.select(`SELECT ${kept} FROM a GROUP BY ${keys} ORDER BY 1`),
  );
  return {
    table: { rowCount: table.rowCount, columns: own.take(numbersIn(table)) },
    sql: [
      `SELECT * EXCLUDE (${own.row})`,
      `FROM ${own.numbered}`,
      `QUALIFY ${own.row} = ${kept} OVER (PARTITION BY ${keys})`,
      `ORDER BY ${own.row}`,
    ].join("\n"),
  };
}
