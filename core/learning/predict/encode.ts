// From a row's raw cells to the values that a model's body takes.
import { ReckonError, spacedName } from "../../base";
import type { ColumnInfo } from "../../data";
import {
  formulaTextReader,
  isMissingWord,
  needsHistory,
  QUANTITY_NOUNS,
  quantityOf,
  quantityReader,
  rawColumnsOf,
  sourceOf,
  spellingReader,
} from "../../data";
import { printRow, type Scalar, type ValueType } from "../../formula";
import { type CategoryInput, columnOf, type ModelInput } from "../model/model";

/**
 * Raw values: an object or a Map by column name, or an array in the order of `columns`.
 * Null, undefined and NaN are missing values; an absent column is an error.
 */
export type Row = object;

/** Why an input had to be filled in. */
export type Gap = "missing" | "unseen";

export interface FilledInput {
  column: string;
  gap: Gap;
  /** Training had such gaps too, so the model has learnt what they mean. */
  expected: boolean;
}

type Reader<Value> = (values: readonly unknown[]) => Value;

/**
 * The raw columns that `inputs` need, and a function that gives a row's values. A column
 * that is derived from earlier rows cannot be computed here, so it counts as raw.
 */
export function createRowEncoder(inputs: readonly ModelInput[]): {
  columns: string[];
  encode(this: void, row: Row, filled?: FilledInput[]): Float64Array;
} {
  const columns = rawColumnsOf(inputs.map(columnOf), needsHistory).map(({ name }) => name);
  const positions = new Map(columns.map((name, position) => [name, position]));

  function reader(column: ColumnInfo, as?: ValueType): Reader<Scalar> {
    const derived = column.preparation?.derived;
    if (derived && !needsHistory(column)) {
      const compute = printRow(derived.formula, (name, as) => reader(sourceOf(derived, name), as));
      // A cell with no characters is missing.
      return (values) => {
        const cell = compute(values);
        return cell === "" ? NaN : cell;
      };
    }
    const position = positions.get(column.name)!;
    if (as === "text") {
      const spell = formulaTextReader(column.preparation);
      return (values) => spell(values[position]);
    }
    const type = quantityOf({ column, as });
    const read = quantityReader(type, column.preparation);
    return (values) => {
      const number = read(values[position]);
      if (number !== undefined) return number;
      const given = String(values[position]);
      throw new ReckonError(`"${column.name}" needs ${QUANTITY_NOUNS[type]}, but is "${given}".`);
    };
  }

  const readers = inputs.map(columnOf).map((column): Reader<unknown> => {
    const position = positions.get(column.name)!;
    const isComputed = column.preparation?.derived && !needsHistory(column);
    return column.type === "text" && !isComputed ? (values) => values[position] : reader(column);
  });
  const finders = inputs.map((input) => (input.type === "category" ? categoryFinder(input) : null));
  return {
    columns,
    encode(row, filled) {
      const cells = valuesOf(row, columns);
      const values = new Float64Array(inputs.length);
      for (let index = 0; index < inputs.length; index++) {
        const cell = readers[index](cells);
        const find = finders[index];
        const found = find ? find(cell) : (cell as number);
        values[index] = found === undefined || (find && found < 0) ? NaN : found;
        if (!filled || !Number.isNaN(values[index])) continue;
        const { name, flagged } = inputs[index];
        const gap = found === undefined ? "unseen" : "missing";
        filled.push({ column: name, gap, expected: gap === "missing" && flagged });
      }
      return values;
    },
  };
}

/** A row's cells, in the order of `columns`. */
export function valuesOf(row: Row, columns: readonly string[]): readonly unknown[] {
  if (Array.isArray(row) && row.length === columns.length) return row;
  if (typeof row !== "object" || row === null || Array.isArray(row)) {
    throw new ReckonError("A row must be an object with a value for each column.");
  }
  return columns.map((name): unknown => {
    if (row instanceof Map) {
      if (row.has(name)) return row.get(name);
    } else if (name in Object.prototype ? Object.hasOwn(row, name) : name in row) {
      return (row as Record<string, unknown>)[name];
    }
    const spaced = spacedName(name, row instanceof Map ? row.keys() : Object.keys(row));
    if (spaced !== undefined) return valuesOf(row, [spaced])[0];
    throw new ReckonError(`The model needs the column "${name}", which the row lacks.`, {
      hint: "Give null for a value that is missing.",
    });
  });
}

/** Finds a raw value's category: its position, −1 if it is missing, or undefined if it is unseen. */
export function categoryFinder(input: CategoryInput): (value: unknown) => number | undefined {
  const spell = spellingReader(input.preparation, input.categories);
  const positions = new Map(input.categories.map((category, position) => [category, position]));
  return (value) => {
    const text = spell(value);
    return text === null ? -1 : (positions.get(text) ?? (isMissingWord(text) ? -1 : undefined));
  };
}
