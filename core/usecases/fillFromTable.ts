import { placed, ReckonError } from "../base";
import { cellAt, findColumn, placeOfRow, type Table } from "../data";
import type { Grid } from "../rules";

const MOST_ROWS = 20_000;

export interface Filling {
  /** For each of the grid's columns, the table's column that gives it, or null to leave it blank. */
  columns: (string | null)[];
  labelColumn?: string;
  /** Removes the grid's present rows. */
  replace: boolean;
}

/** The ruleset's text with a row in a decision table, or a rule of a template, for each row of data. */
export function fillFromTable(grid: Grid, table: Table, filling: Filling): string {
  if (table.rowCount > MOST_ROWS) {
    throw new ReckonError(
      `The table has more than ${MOST_ROWS.toLocaleString("en-US")} rows, which is too many to write as rules.`,
      {
        hint: 'Look values up in it instead, with new Table("name").lookup(…).',
      },
    );
  }
  const reader = (name: string | null | undefined): ((row: number) => string) => {
    const column = typeof name === "string" ? findColumn(table, name) : undefined;
    return (row) => String((column && cellAt(column, row)) ?? "");
  };
  const readers = grid.columns.map((_, at) => reader(filling.columns.at(at)));
  const labelAt = reader(filling.labelColumn);
  const rows = Array.from({ length: table.rowCount }, (_, row) => {
    try {
      const cells = readers.map((read, column) => grid.cellFor(column, read(row)));
      return { label: labelAt(row) || undefined, cells };
    } catch (error) {
      throw placed(error, placeOfRow(table, row));
    }
  });
  return grid.addRows(rows, filling.replace);
}
