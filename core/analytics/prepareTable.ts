import { ReckonError } from "../base";
import {
  type Column,
  type ColumnInfo,
  conformColumn,
  type Derivation,
  derivationOf,
  findColumn,
  hasTimeOfDay,
  infoOf,
  numberColumn,
  type NumericColumn,
  parseTimeOfDay,
  quoted,
  readQuantities,
  refuseOpenOrder,
  sourceOf,
  type Table,
  type TextColumn,
  type WantedColumn,
} from "../data";
import { type Call, printRows, type Rows, type Values } from "../formula";
import { createLiveTest, type StartWindow, valuesOf } from "./columnTest";

function refuseReversal(row: number): never {
  throw new ReckonError("The time is earlier than that of the row before.", {
    row,
    hint: "Times must not decrease: sort the rows by time.",
  });
}

const startInOrder: StartWindow = (test) => createLiveTest(test, refuseReversal);

/** The columns that `wanted` describes, made from `table`: cleaned, merged and derived. */
export function prepareTable(table: Table, wanted: readonly WantedColumn[]): Table {
  return { ...table, columns: wanted.map((info) => columnMaker(info)(table)) };
}

/** Whether a derived column is in the table already, as in a project's, which may lack its sources. */
export const holdsDerived = ({ columns }: Table, { name }: ColumnInfo): boolean =>
  columns.some((column) => column.name === name && column.preparation?.derived);

/** Makes a column from a whole table, or from one batch of its rows after another. */
export function columnMaker(
  wanted: WantedColumn,
  startWindow = startInOrder,
): (batch: Table & Rows) => Column {
  const derived = wanted.preparation?.derived;
  if (!derived) return (batch) => conformColumn(batch, wanted);
  const compute = printDerivation(derived, startWindow);
  return (batch) => {
    if (holdsDerived(batch, wanted)) return conformColumn(batch, wanted);
    const { values, isDate } = compute(batch);
    return { ...infoOf(wanted), type: isDate ? "date" : "number", values };
  };
}

/** A new column that remembers how it was derived. */
export function deriveColumn(table: Table, name: string, formula: Call): NumericColumn {
  const derived = derivationOf(formula, (source) => infoOf(findColumn(table, source)));
  for (const source of derived.sources) refuseOpenOrder(findColumn(table, source.name));
  const { values, isDate } = printDerivation(derived, startInOrder)(table);
  const column: NumericColumn = isDate
    ? { name, type: "date", kind: "continuous", role: "ignore", values }
    : numberColumn(name, values);
  return { ...column, preparation: { derived } };
}

function printDerivation(
  derived: Derivation,
  startWindow: StartWindow,
): (batch: Table & Rows) => Values {
  return printRows<Table & Rows>(
    derived.formula,
    (name, as) => {
      const source = sourceOf(derived, name);
      const make = columnMaker(source, startWindow);
      if (as !== "day" && as !== "time") return (batch) => valuesOf(make(batch), "numbers");
      if (source.type !== (as === "day" ? "date" : "text")) {
        throw new ReckonError(
          `${quoted(name)} holds no ${as === "day" ? "days" : "times of day"}.`,
          {
            hint: "Choose a column of days, and one of times such as 14:05.",
          },
        );
      }
      return (batch) => ({
        values: readQuantities({ ...batch, columns: [make(batch)] }, source, as),
      });
    },
    startWindow,
  );
}

/** Many loggers write the day in one column and the time in the next: this finds the second. */
export function timesOfDayFor(days: Column, { columns }: Table): Column | undefined {
  if (days.type !== "date" || hasTimeOfDay(days.values)) return undefined;
  const holdsTimes = ({ dictionary }: TextColumn): boolean =>
    dictionary.length > 1 && dictionary.every((word) => !Number.isNaN(parseTimeOfDay(word)));
  return columns.find((column) => column.type === "text" && holdsTimes(column));
}
