import { cellAt } from "../../data/columns";
import type { Column } from "../../data/table";
import { type ModelInput, unitCount } from "../model/model";
import { categoryFinder, createEncoder, LARGEST_UNIT } from "../predict/encode";

/** Few enough rows that their units stay in the cache from one column to the next. */
const TILE = 128;

/** Writes the units of `rows` into `units`, one row every `pitch`. */
export type RowEncoder = (rows: Int32Array, units: Float32Array, pitch: number) => void;

type ColumnEncoder = (...args: [...Parameters<RowEncoder>, offset: number]) => void;

/** The predictor's encoding, by whole columns. `columns` are prepared, and in the inputs' order. */
export function rowEncoder(inputs: readonly ModelInput[], columns: readonly Column[]): RowEncoder {
  const encoders = inputs.map((input, index) => columnEncoder(input, columns[index]));
  const widths = inputs.map(unitCount);
  return (rows, units, pitch) => {
    units.fill(0, 0, rows.length * pitch);
    for (let first = 0; first < rows.length; first += TILE) {
      const tile = rows.subarray(first, first + TILE);
      for (
        let index = 0, offset = first * pitch;
        index < inputs.length;
        offset += widths[index++]
      ) {
        encoders[index](tile, units, pitch, offset);
      }
    }
  };
}

function columnEncoder(input: ModelInput, column: Column): ColumnEncoder {
  const encode = createEncoder(input);
  if (input.type !== "category" && column.type !== "text") {
    const { center, scale } = input;
    const { values } = column;
    // The hot loop of a wide table: all but a missing or absurd value is scaled on the spot.
    return (rows, units, pitch, offset) => {
      for (let index = 0; index < rows.length; index++, offset += pitch) {
        const unit = (values[rows[index]] - center) / scale;
        if (Math.abs(unit) <= LARGEST_UNIT) units[offset] = unit;
        else encode(values[rows[index]], units, offset);
      }
    };
  }
  const positions =
    input.type === "category" && column.type === "text"
      ? { codes: column.codes, byCode: column.dictionary.map(categoryFinder(input)) }
      : undefined;
  return (rows, units, pitch, offset) => {
    for (let index = 0; index < rows.length; index++, offset += pitch) {
      const code = positions ? positions.codes[rows[index]] : -1;
      const position = code < 0 ? -1 : (positions?.byCode[code] ?? -1);
      if (position >= 0) units[offset + position] = 1;
      else encode(cellAt(column, rows[index]), units, offset);
    }
  };
}
