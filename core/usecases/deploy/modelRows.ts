// The rows of a model's check, with Reckon's answers.
import { Random, ReckonError, spacedName } from "../../base";
import type { Cell, ColumnUse, Table } from "../../data";
import { cellAt, DAY, formatDate, noSuchColumn, parseDate, quantityOf, usesOf } from "../../data";
import type { CheckedRow } from "../../export";
import { columnOf, createPredictor, type Model, type ModelInput } from "../../learning";
import { quantilesOf } from "../../learning";
import { CHECKED_ROWS, evenlyAmong } from "./sampling";

type Cells = Record<string, Cell>;

/** A column with more categories than this has some left untried. */
const MOST_ROWS = 1_000;
const UNSEEN = "never seen";
const FACTORS = [0, 0.1, 0.25, 0.5, 0.75, 0.9, 1.1, 1.25, 1.5, 2, 4, 10, -1];
const DAYS = [-4000, -400, -200, -100, -45, -3, -2, -1, 1, 2, 3, 45, 100, 200, 400];
const TIMES = ["00:00", "06:30", "12:00", "17:45:30", "23:59"];

/** Rows of `table` or, without one, rows that try each input's range, categories and gap. */
export function checkedForModel(model: Model, table?: Table): CheckedRow[] {
  const predictor = createPredictor(model);
  const rows = table ? rowsOf(table, predictor.columns) : madeUp(model, predictor.typical);
  let refusal = new ReckonError("There are no rows to make a check of.");
  const checked = rows.flatMap((row) => {
    try {
      return { row, answer: { ...predictor.predict(row) } };
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      refusal = error;
      return [];
    }
  });
  if (checked.length === 0) throw refusal.at({ file: table?.source?.file });
  return checked;
}

function rowsOf(table: Table, names: readonly string[]): Cells[] {
  const present = table.columns.map(({ name }) => name);
  const columns = names.map((name) => {
    const at = present.indexOf(present.includes(name) ? name : (spacedName(name, present) ?? name));
    if (at < 0) throw noSuchColumn(name, present).at({ file: table.source?.file });
    return table.columns[at];
  });
  return evenlyAmong(table.rowCount).map((row) =>
    Object.fromEntries(names.map((name, at) => [name, cellAt(columns[at], row)])),
  );
}

/** Each column goes through all its values, again and again, in an order of its own. */
function madeUp({ inputs }: Model, typical: Cells): Cells[] {
  const uses = usesOf(inputs.map(columnOf));
  const pools = Object.entries(typical).map(([name, usual]): [string, Cell[]] => {
    const own = uses.filter(({ column }) => column.name === name);
    const input = inputs.find((each) => each.name === name);
    const values = input ? valuesOf(input) : valuesAround(usual, own[0]);
    const isDay = own.some(({ as }) => as === "day");
    return [name, [null, ...values.map((value) => (isDay ? dayOf(value) : value))]];
  });
  const longest = pools.reduce((most, [, values]) => Math.max(most, values.length), CHECKED_ROWS);
  const count = Math.min(longest, MOST_ROWS);
  const random = new Random(1);
  const columns = pools.map(([name, values]): [string, Cell[]] => {
    const order = Int32Array.from({ length: count }, (_, at) => at % values.length);
    random.shuffle(order);
    return [name, Array.from(order, (at) => values[at])];
  });
  const rowAt = (row: number): Cells =>
    Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]]));
  const blank = Object.fromEntries(pools.map(([name]) => [name, null]));
  return [typical, blank, ...Array.from({ length: count }, (_, row) => rowAt(row))];
}

const dayOf = (value: Cell): Cell =>
  typeof value === "string" ? value.replace(/(?<=^\d{4}-\d\d-\d\d)[T ].*/, "") : value;

function valuesOf(input: ModelInput): Cell[] {
  if (input.type === "category") {
    if (!input.numeric) return [UNSEEN, ...input.categories];
    const codes = input.categories.map(Number);
    return [codes.reduce((most, code) => Math.max(most, code), 0) + 1, ...codes];
  }
  const [low, high] = input.span ?? [input.min, input.max];
  const width = high - low || 1;
  // Another library's file may tell nothing but the span.
  const between = Array.from({ length: 15 }, (_, at) => low + (width * (at + 1)) / 16);
  const made = [low - width / 4, ...between, high + width / 4];
  const values = [low, high, ...quantilesOf(input), ...made.map((at) => +at.toPrecision(12))];
  if (input.type === "number") return values;
  return values.map((time) => formatDate(Math.round(time / 1000) * 1000, true));
}

/** For a column that only formulas read, of which a model knows just the usual value. */
function valuesAround(usual: Cell, use: ColumnUse): Cell[] {
  if (typeof usual === "number")
    return [usual, ...FACTORS.map((factor) => +((usual || 1) * factor).toPrecision(12))];
  const quantity = quantityOf(use);
  if (quantity === "time") return TIMES;
  const text = String(usual);
  if (quantity === "number") return [text, text.toUpperCase(), text.slice(1) || text, UNSEEN];
  return [text, ...DAYS.map((days) => formatDate(parseDate(text) + days * DAY, true))];
}
