import { ReckonError } from "../base";
import {
  type Column,
  type ColumnInfo,
  conformColumn,
  type Derivation,
  derivationOf,
  findColumn,
  formulaTextReader,
  formulaTypeOf,
  hasTimeOfDay,
  infoOf,
  isDerivedAlike,
  isMissingWord,
  numberColumn,
  parseTimeOfDay,
  quoted,
  readQuantities,
  refuseOpenOrder,
  sourceOf,
  type Table,
  type TextColumn,
  type WantedColumn,
} from "../data";
import type { Earlier, Formula, Rows, Values, ValueType } from "../formula";
import { isColumn, partsOf, printRows } from "../formula";
import { createLiveTest, valuesOf } from "./columnTest";

type Batch = Table & Rows;

function refuseReversal(row: number): never {
  throw new ReckonError("The time is earlier than that of the row before.", {
    row,
    hint: "Times must not decrease: sort the rows by time.",
  });
}

const WHOLE_TABLE: Earlier = { startWindow: (test) => createLiveTest(test, refuseReversal) };

/** The columns that `wanted` describes, made from `table`: cleaned, merged and derived. */
export function prepareTable(table: Table, wanted: readonly WantedColumn[]): Table {
  return { ...table, columns: wanted.map((info) => columnMaker(info)(table)) };
}

/** Whether a derived column is in the table already, as in a project's, which may lack its sources. */
export const holdsDerived = ({ columns }: Table, wanted: ColumnInfo): boolean =>
  columns.some(
    (column) =>
      column.name === wanted.name && column.preparation?.derived && isDerivedAlike(column, wanted),
  );

/** Makes a column from the raw ones of a whole table, or of one batch of its rows after another. */
export function columnMaker(wanted: WantedColumn, earlier = WHOLE_TABLE): (batch: Batch) => Column {
  const derived = wanted.preparation?.derived;
  if (!derived) return (batch) => conformColumn(batch, wanted);
  const compute = printDerivation(derived, earlier, (source, as) => {
    const make = columnMaker(source, earlier);
    if (as !== "text" || source.preparation?.derived) return make;
    return (batch) => withoutMissingWords(make(batch) as TextColumn);
  });
  return (batch) => {
    if (holdsDerived(batch, wanted)) return conformColumn(batch, wanted);
    const made = compute(batch);
    if (made.type !== "text") return { ...infoOf(wanted), ...made };
    return conformColumn({ ...batch, columns: [{ ...infoOf(wanted), ...made }] }, wanted);
  };
}

/** A new column that remembers how it was derived. */
export function deriveColumn(table: Table, name: string, formula: Formula): Column {
  return columnDeriver(table, name, formula)(table);
}

/** `deriveColumn` for one batch after another, whose columns are like those of `first`. */
export function columnDeriver(
  first: Table,
  name: string,
  formula: Formula,
  earlier = WHOLE_TABLE,
): (batch: Batch) => Column {
  for (const { column, type } of partsOf(formula).filter(isColumn)) {
    const found = findColumn(first, column);
    refuseOpenOrder(found);
    if (type === undefined || type === formulaTypeOf(found)) continue;
    const [holds, needed] = [NOUNS[formulaTypeOf(found)], NOUNS[type]];
    throw new ReckonError(`${quoted(column)} holds ${holds}, where the formula takes ${needed}.`);
  }
  const derived = derivationOf(formula, (source) => sourceInfoOf(findColumn(first, source)));
  const compute = printDerivation(derived, earlier, (source) => (batch) => {
    const found = findColumn(batch, source.name);
    // In a growing file, a batch's columns have the types of its own few values.
    return formulaTypeOf(found) === formulaTypeOf(source) ? found : conformColumn(batch, source);
  });
  const info = { name, role: "input", preparation: { derived } } as const;
  const isZoned = derived.sources.some(({ zoned }) => zoned);
  return (batch) => {
    const made = compute(batch);
    if (made.type === "text") return { ...info, kind: "categorical", ...made };
    if (made.type !== "date") return { ...numberColumn(name, made.values), ...info };
    return { ...info, kind: "continuous", ...(isZoned && { zoned: true }), ...made };
  };
}

const NOUNS: Record<string, string> = { number: "numbers", text: "text", date: "dates" };

/** A table that holds `NA` as a word means it so, and so will the rows that a model gets later. */
export function sourceInfoOf(column: Column): ColumnInfo {
  const info = infoOf(column);
  if (column.type !== "text" || !column.dictionary.some(isMissingWord)) return info;
  return { ...info, preparation: { ...info.preparation, keepNa: true } };
}

function withoutMissingWords(column: TextColumn): TextColumn {
  const read = formulaTextReader({ keepNa: column.preparation?.keepNa });
  const isGone = column.dictionary.map((word) => Number.isNaN(read(word)));
  if (!isGone.includes(true)) return column;
  return { ...column, codes: column.codes.map((code) => (isGone[code] ? -1 : code)) };
}

type Cells =
  | { type: "number" | "date"; values: Float64Array }
  | Pick<TextColumn, "type" | "codes" | "dictionary">;

function printDerivation(
  derived: Derivation,
  earlier: Earlier,
  makerOf: (source: ColumnInfo, as: ValueType) => (batch: Batch) => Column,
): (batch: Batch) => Cells {
  // A column that the formula names twice is read once.
  const readers = new Map<string, (batch: Batch) => Values>();
  const read = new Map<string, Values>();
  const compute = printRows<Batch>(
    derived.formula,
    (name, as) => {
      const key = `${as} ${name}`;
      const source = sourceOf(derived, name);
      if (!readers.has(key)) readers.set(key, valuesReader(source, as, makerOf(source, as)));
      return (batch) => read.get(key) ?? read.set(key, readers.get(key)!(batch)).get(key)!;
    },
    earlier,
  );
  return (batch) => {
    try {
      return cellsOf(compute(batch));
    } finally {
      read.clear();
    }
  };
}

function valuesReader(
  source: ColumnInfo,
  as: ValueType,
  make: (batch: Batch) => Column,
): (batch: Batch) => Values {
  if (as === "text") return (batch) => wordsOf(make(batch));
  if (as !== "day" && as !== "time") return (batch) => valuesOf(make(batch), "numbers");
  if (source.type !== (as === "day" ? "date" : "text")) {
    throw new ReckonError(
      `${quoted(source.name)} holds no ${as === "day" ? "days" : "times of day"}.`,
      { hint: "Choose a column of days, and one of times such as 14:05." },
    );
  }
  return (batch) => ({ values: readQuantities({ ...batch, columns: [make(batch)] }, source, as) });
}

function wordsOf(column: Column): Values {
  const { codes, dictionary } = column as TextColumn;
  const values = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) values[row] = codes[row] < 0 ? NaN : codes[row];
  return { values, words: dictionary };
}

/** A cell with no characters is missing. */
function cellsOf({ values, words, isDate }: Values): Cells {
  if (!words) return { type: isDate ? "date" : "number", values };
  const dictionary: string[] = [];
  const recoded = words.map((word) => (word === "" ? -1 : dictionary.push(word) - 1));
  const codes = new Int32Array(values.length);
  for (let row = 0; row < codes.length; row++)
    codes[row] = Number.isNaN(values[row]) ? -1 : recoded[values[row]];
  return { type: "text", codes, dictionary };
}

/** Many loggers write the day in one column and the time in the next: this finds the second. */
export function timesOfDayFor(days: Column, { columns }: Table): Column | undefined {
  if (days.type !== "date" || hasTimeOfDay(days.values)) return undefined;
  const holdsTimes = ({ dictionary }: TextColumn): boolean =>
    dictionary.length > 1 && dictionary.every((word) => !Number.isNaN(parseTimeOfDay(word)));
  return columns.find((column) => column.type === "text" && holdsTimes(column));
}
