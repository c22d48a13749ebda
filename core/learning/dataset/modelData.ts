import { holdsDerived, prepareTable } from "../../analytics";
import { countOf, nearestName, notice, type Notice, ReckonError, spacedName } from "../../base";
import type { Column, ColumnInfo, ReadOptions, Table } from "../../data";
import { cellAt, dataOf, optionsToMatch, rawColumnsOf } from "../../data";
import {
  columnOf,
  type Model,
  type ModelInput,
  type ModelOutput,
  targetNames,
} from "../model/model";
import { categoryFinder } from "../predict/encode";
import type { Dataset, Goal } from "./dataset";
import { withTargets } from "./formulaSources";
import { readTruth } from "./goal";

/** The model's input columns, made from `table` by name. */
export function inputColumns({ inputs }: Pick<Model, "inputs">, given: Table): Column[] {
  const names = inputs.map(({ name }) => name);
  const table = withNames(given, names);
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
      hint: areNumbered(names)
        ? `Give the columns those names, or give a table of just the ${names.length} in their order.`
        : near === undefined
          ? "Columns are matched by name."
          : `Is it the column "${near}"?`,
    },
  );
}

/** Whether these are what LightGBM and XGBoost call columns that had no names. */
function areNumbered(names: readonly string[]): boolean {
  return ["Column_", "f"].some((stem) => names.every((name, at) => name === stem + at));
}

/** The table, with its columns called as another library would have called them. */
function withNames(table: Table, wanted: string[]): Table {
  const names = table.columns.map(({ name }) => name);
  const present = new Set(names);
  const absent = wanted.filter((name) => !present.has(name));
  if (absent.length === 0) return table;
  const isByOrder =
    areNumbered(wanted) && [absent, names].every(({ length }) => length === wanted.length);
  const renamed = new Map(
    absent.map((name, at) => [isByOrder ? names[at] : spacedName(name, names), name]),
  );
  const columns = table.columns.map((column) => ({
    ...column,
    name: renamed.get(column.name) ?? column.name,
  }));
  return { ...table, columns };
}

export function goalOf(output: ModelOutput): Goal {
  if (output.task !== "classification") return { task: output.task, names: targetNames(output) };
  return { task: output.task, names: [output.target], classes: output.classes };
}

/** A table as the model sees it, with the right answers. */
export function datasetFor(
  model: Pick<Model, "inputs" | "output" | "derivedTargets">,
  table: Table,
): Dataset {
  return {
    columns: inputColumns(model, table),
    ...readTruth(withTargets(model, table), goalOf(model.output)),
  };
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
export function optionsForModel(model: Model, options: ReadOptions): ReadOptions {
  return optionsToMatch(columnsToRead(model), options);
}

/** The columns whose type a model dictates to the reader. */
export function columnsToRead({ inputs }: Model): ColumnInfo[] {
  return inputs.flatMap((input) => {
    const column = columnOf(input);
    if (!input.isForeign) return [column];
    // Another library may have been given True and False for a number, or spaces for underscores.
    if (input.type === "number" && input.min >= 0 && input.max <= 1) return [];
    return [...new Set([column.name.replaceAll("_", " "), column.name])].map((name) => ({
      ...column,
      name,
    }));
  });
}

/** A column of the body's values for each input. `columns` are prepared, and in the inputs' order. */
export function valueColumns(
  inputs: readonly ModelInput[],
  columns: readonly Column[],
): Float64Array[] {
  return inputs.map((input, index) => {
    const column = columns[index];
    const values = dataOf(column);
    if (input.type !== "category") return values as Float64Array;
    const find = categoryFinder(input);
    const positionOf = (cell: unknown): number => {
      const position = find(cell) ?? -1;
      return position < 0 ? NaN : position;
    };
    const byCode = column.type === "text" ? column.dictionary.map(positionOf) : undefined;
    const byValue = new Map<number, number>();
    const positions = new Float64Array(values.length);
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (!byCode && !byValue.has(value)) byValue.set(value, positionOf(cellAt(column, row)));
      positions[row] = (byCode ? byCode[value] : byValue.get(value)) ?? NaN;
    }
    return positions;
  });
}
