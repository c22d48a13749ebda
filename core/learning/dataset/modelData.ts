import { holdsDerived, prepareTable } from "../../analytics/prepareTable";
import { ReckonError } from "../../base/errors";
import { type Notice, notice } from "../../base/notices";
import { nearestName } from "../../base/suggest";
import { countOf } from "../../base/words";
import { cellAt, dataOf } from "../../data/columns";
import { rawColumnsOf } from "../../data/preparation";
import { optionsToMatch, type ReadOptions } from "../../data/read/options";
import type { Column, Table } from "../../data/table";
import {
  columnOf,
  type Model,
  type ModelInput,
  type ModelOutput,
  targetNames,
  unitCount,
} from "../model/model";
import { categoryFinder, createEncoder, LARGEST_UNIT } from "../predict/encode";
import type { Dataset, Goal } from "./dataset";
import { readTruth } from "./goal";

/** The model's input columns, made from `table` by name. */
export function inputColumns({ inputs }: Pick<Model, "inputs">, table: Table): Column[] {
  const present = new Set(table.columns.map(({ name }) => name));
  const wanted = inputs.map(columnOf);
  const raw = rawColumnsOf(wanted, (column) => holdsDerived(table, column));
  const absent = raw.filter(({ name }) => !present.has(name));
  if (absent.length === 0) return prepareTable(table, wanted).columns;
  const needed = new Set(wanted.map(({ name }) => name));
  const spare = [...present].filter((name) => !needed.has(name));
  const near = nearestName(absent[0].name, spare);
  const listed = absent.slice(0, 8).map(({ name }) => `"${name}"`);
  const more = absent.length > listed.length ? ` and ${absent.length - listed.length} more` : "";
  const noun = absent.length > 1 ? "columns" : "column";
  throw new ReckonError(
    `The model needs the ${noun} ${listed.join(", ")}${more}, which the table lacks.`,
    {
      file: table.source?.file,
      hint: near === undefined ? "Columns are matched by name." : `Is it the column "${near}"?`,
    },
  );
}

export function goalOf(output: ModelOutput): Goal {
  if (output.task !== "classification") return { task: output.task, names: targetNames(output) };
  return { task: output.task, names: [output.target], classes: output.classes };
}

/** A table as the model sees it, with the right answers. */
export function datasetFor(model: Pick<Model, "inputs" | "output">, table: Table): Dataset {
  return { columns: inputColumns(model, table), ...readTruth(table, goalOf(model.output)) };
}

/** Counts the inputs that were filled in without training having seen the like. */
export class GapTally {
  private readonly tallies;

  constructor(private readonly inputs: readonly ModelInput[]) {
    this.tallies = inputs.map(() => ({ missing: 0, unseen: 0, examples: new Set<string>() }));
  }

  /** `columns` are prepared, and in the order of the inputs. */
  add(columns: readonly Column[]): this {
    this.inputs.forEach((input, index) => {
      const column = columns[index];
      const tally = this.tallies[index];
      const { length } = dataOf(column);
      if (input.type !== "category") {
        if (column.type === "text") return;
        for (const value of column.values) if (Number.isNaN(value)) tally.missing++;
        return;
      }
      const find = categoryFinder(input);
      for (let row = 0; row < length; row++) {
        const cell = cellAt(column, row);
        const position = find(cell);
        if (position === -1) tally.missing++;
        if (position !== undefined) continue;
        tally.unseen++;
        if (tally.examples.size < 3) tally.examples.add(`"${cell}"`);
      }
    });
    return this;
  }

  get notices(): Notice[] {
    return this.inputs.flatMap(({ name, flagged }, index) => {
      const { missing, unseen, examples } = this.tallies[index];
      return [
        unseen > 0 &&
          notice(
            "unseen-category",
            `"${name}" has an unseen category in ${countOf(unseen, "row")} (${[...examples].join(", ")}), which counts as missing.`,
          ),
        missing > 0 &&
          !flagged &&
          notice(
            "unexpected-gap",
            `"${name}" is missing in ${countOf(missing, "row")}, though never in training, and is filled in with typical values.`,
          ),
      ].filter((found) => found !== false);
    });
  }
}

/** Options that read a file as the model's inputs were read in training. */
export function optionsForModel({ inputs }: Model, options: ReadOptions): ReadOptions {
  return optionsToMatch(inputs.map(columnOf), options);
}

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
