// From a row's raw values to the units that a model's body takes.
import { clamp, ReckonError } from "../../base";
import type { ColumnInfo } from "../../data";
import {
  isMissingWord,
  needsHistory,
  QUANTITY_NOUNS,
  quantityOf,
  quantityReader,
  rawColumnsOf,
  sourceOf,
  spellingReader,
} from "../../data";
import { printRow, type ValueType } from "../../formula";
import {
  type CategoryInput,
  columnOf,
  type ModelInput,
  type NumberInput,
  unitCount,
} from "../model/model";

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

type Units = Float32Array | number[];

/**
 * Writes an input's units from `offset` on, over zeros, and says if the value was a gap. It takes a
 * number or a date as a double, and a category in any spelling.
 */
export type Encoder = (value: unknown, units: Units, offset: number) => Gap | undefined;

type Reader<Value> = (values: readonly unknown[]) => Value;

/** Keeps an absurd value from overflowing float32 on its way through the layers. */
export const LARGEST_UNIT = 1e20;

/**
 * The raw columns that `inputs` need, and a function that writes a row's units over zeros. A column
 * that is derived from earlier rows cannot be computed here, so it counts as raw.
 */
export function createRowEncoder(inputs: readonly ModelInput[]): {
  columns: string[];
  encode(row: Row, units: Units, filled?: FilledInput[]): void;
} {
  const columns = rawColumnsOf(inputs.map(columnOf), needsHistory).map(({ name }) => name);
  const positions = new Map(columns.map((name, position) => [name, position]));

  function reader(column: ColumnInfo, as?: ValueType): Reader<number> {
    const derived = column.preparation?.derived;
    if (derived && !needsHistory(column)) {
      return printRow(derived.formula, (name, as) => reader(sourceOf(derived, name), as));
    }
    const type = quantityOf({ column, as });
    const read = quantityReader(type, column.preparation);
    const position = positions.get(column.name)!;
    return (values) => {
      const number = read(values[position]);
      if (number !== undefined) return number;
      const given = String(values[position]);
      throw new ReckonError(`"${column.name}" needs ${QUANTITY_NOUNS[type]}, but is "${given}".`);
    };
  }

  const readers = inputs.map(columnOf).map((column): Reader<unknown> => {
    const position = positions.get(column.name)!;
    return column.type === "text" ? (values) => values[position] : reader(column);
  });
  const encoders = inputs.map(createEncoder);
  return {
    columns,
    encode(row, units, filled) {
      const values = valuesOf(row, columns);
      for (let index = 0, offset = 0; index < inputs.length; offset += unitCount(inputs[index++])) {
        const gap = encoders[index](readers[index](values), units, offset);
        const { name, flagged } = inputs[index];
        if (gap) filled?.push({ column: name, gap, expected: gap === "missing" && flagged });
      }
    },
  };
}

function valuesOf(row: Row, columns: readonly string[]): readonly unknown[] {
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
    throw new ReckonError(`The model needs the column "${name}", which the row lacks.`, {
      hint: "Give null for a value that is missing.",
    });
  });
}

export function createEncoder(input: ModelInput): Encoder {
  return input.type === "category" ? categoryEncoder(input) : numberEncoder(input);
}

function numberEncoder(input: NumberInput): Encoder {
  return (value, units, offset) => {
    const missing = typeof value !== "number" || Number.isNaN(value);
    const unit = ((missing ? input.median : value) - input.center) / input.scale;
    units[offset] = clamp(unit, -LARGEST_UNIT, LARGEST_UNIT);
    if (!missing) return undefined;
    if (input.flagged) units[offset + 1] = 1;
    return "missing";
  };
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

function categoryEncoder(input: CategoryInput): Encoder {
  const find = categoryFinder(input);
  return (value, units, offset) => {
    const position = find(value);
    if (position !== undefined && position >= 0) {
      units[offset + position] = 1;
      return undefined;
    }
    input.shares.forEach((share, at) => (units[offset + at] = share));
    if (input.flagged) units[offset + input.shares.length] = 1;
    return position === undefined ? "unseen" : "missing";
  };
}
