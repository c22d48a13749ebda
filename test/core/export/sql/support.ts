import { afterAll, beforeAll, describe, expect } from "vitest";
import { decimalOf } from "../../../../core/base/decimals";
import { ReckonError } from "../../../../core/base/errors";
import {
  exactJson,
  isDecimal,
  longDigits,
  parseExactJson,
} from "../../../../core/base/longDecimal";
import { cellAt } from "../../../../core/data/columns";
import { parseDate } from "../../../../core/data/values/dates";
import type { CheckedRow, Decision, RulesDecision } from "../../../../core/export/decision";
import { toSql } from "../../../../core/export/sql/query";
import type { SqlDialect } from "../../../../core/formula/sql/dialects";
import { createPredictor, predictionColumns } from "../../../../core/learning/model/answers";
import type { Model } from "../../../../core/learning/model/model";
import { loadRuleset } from "../../../../core/rules/formats/read";
import {
  type ColumnType,
  type Database,
  type DatabaseRow,
  fill,
  openDatabase,
} from "../../../support/databases";
import { lacks } from "../../../support/peers";
import { flatOf, runnerOf, type Surroundings } from "../../rules/analysis/flatten/support";

/** Spark takes seconds for a query, so it is tried only if it is named here. */
const DIALECTS = (process.env.RECKON_DIALECTS ?? "duckdb,postgres,sqlite").split(
  ",",
) as SqlDialect[];

export function inEachDatabase(tests: (database: Database) => void, dialects = DIALECTS) {
  for (const dialect of dialects) {
    describe.skipIf(dialect !== "duckdb" && lacks(dialect))(dialect, () => {
      const database = { dialect } as Database;
      beforeAll(async () => void Object.assign(database, await openDatabase(dialect)));
      afterAll(() => database.close());
      tests(database);
    });
  }
}

/** The result's rows, in the order of those given. */
export async function answersOf(
  database: Database,
  decision: Decision,
  columns: Record<string, ColumnType>,
  rows: DatabaseRow[],
) {
  const text = toSql(decision, { dialect: database.dialect });
  await fill(database, columns, rows);
  const found = await database.query(text);
  expect(found).toHaveLength(rows.length);
  return found.sort((a, b) => Number(a.at) - Number(b.at));
}

/** Whether a cell, as a database's client gives it, is a value as Reckon shows it. */
export function isSame(found: unknown, wanted: unknown, type?: string, tolerance = 0): boolean {
  if (found === null || wanted === null) return found === wanted;
  const text = longDigits(found) ?? String(found);
  if (typeof wanted === "boolean") return Number(found) === Number(wanted);
  if (type === "date") return parseDate(text) === parseDate(wanted as string);
  if (type === "decimal") return String(decimalOf(text)) === String(wanted);
  if (isDecimal(wanted))
    return (
      Math.abs(Number(text) - Number(wanted)) <= tolerance * (1e-200 + Math.abs(Number(wanted)))
    );
  return typeof wanted === "string"
    ? found === wanted
    : exactJson(parseExactJson(text)) === exactJson(wanted);
}

export const isRefusal = (error: unknown): error is ReckonError =>
  error instanceof ReckonError && error.code === "no-form";
export const isBeyond = (row: DatabaseRow) => /has no exact answer/.test(String(row.reckon_error));

export const columnsOf = ({ flat }: RulesDecision) =>
  Object.fromEntries(flat.inputs.map(({ name, type }) => [name, type]));

export function rulesOf(
  source: string,
  around: Surroundings = {},
  models = new Map<string, Model>(),
) {
  const ruleset = loadRuleset(source);
  const host = {
    ...around,
    models: new Map([...models].map(([name, model]) => [name, createPredictor(model)])),
  };
  const run = runnerOf(ruleset, host);
  const checked = (row: DatabaseRow) => {
    const result = run(row);
    return { row, answer: result === "fails" ? null : result.outputs } as CheckedRow;
  };
  return { decision: { ruleset, flat: flatOf(ruleset, host), models }, checked };
}

/** Holds the query to real runs. Gives the number of rows that the database declined. */
export async function expectRuns(
  database: Database,
  { decision, checked }: ReturnType<typeof rulesOf>,
  rows: DatabaseRow[],
  tolerance = 0,
) {
  const { outputs, variables, source } = decision.ruleset;
  const found = await answersOf(database, decision, columnsOf(decision), rows);
  found.forEach((row, at) => {
    const answer = isBeyond(row) ? null : checked(rows[at]).answer;
    const agrees = outputs.every((output) => {
      const { name, type } = variables[output];
      return isSame(row[name], answer && answer[name], type.kind, tolerance);
    });
    if (!agrees || (answer === null) !== (row.reckon_error !== null))
      expect.fail(`${exactJson(row)}\nis not\n${exactJson(answer)}\n${source.slice(0, 3000)}`);
  });
  return found.filter(isBeyond).length;
}

export function checkedBy(model: Model) {
  const predictor = createPredictor(model);
  return (row: DatabaseRow) => ({ row, answer: predictor.predict(row) }) as unknown as CheckedRow;
}

/** Holds the query to the columns that Reckon adds to a table. */
export async function expectPredictions(
  database: Database,
  model: Model,
  columns: Record<string, ColumnType>,
  rows: DatabaseRow[],
) {
  const predictor = createPredictor(model);
  const scores = rows.flatMap((row) =>
    predictor.scoreNames.map((name) => predictor.predict(row).scores[name]),
  );
  const added = predictionColumns(model.output, Float64Array.from(scores));
  const found = await answersOf(database, { model }, columns, rows);
  expect(Object.keys(found[0])).toEqual([
    "at",
    ...Object.keys(columns),
    ...added.map(({ name }) => name),
    "reckon_error",
  ]);
  found.forEach((row, at) => {
    const wanted = added.map((column) => cellAt(column, at) ?? "");
    if (!added.every(({ name }, place) => isSame(row[name], wanted[place], undefined, 1e-11)))
      expect.fail(`${exactJson(row)}\nis not\n${exactJson(wanted)}`);
  });
}
