import type { Random } from "../../base";
import { type Column, selectRows, type Table } from "../../data";

/** How far a number is moved, as a share of its column's mean absolute deviation. */
const SPREAD = 0.6;

/**
 * A table followed by `copies` jittered copies of itself. Asking the model about rows near the real
 * ones shows where its boundaries lie between them. Row r is a neighbour of row r % rowCount.
 */
export function withNeighbours(
  table: Table,
  copies: number,
  isContinuous: (column: number) => boolean,
  random: Random,
): Table {
  const { rowCount } = table;
  const all = selectRows(
    table,
    Array.from({ length: rowCount * (copies + 1) }, (_, row) => row % rowCount),
  );
  all.columns.forEach((column, at) => {
    if (column.type === "text" || !isContinuous(at)) return;
    const reach = SPREAD * deviationOf(table.columns[at]);
    for (let row = rowCount; row < all.rowCount; row++) {
      const moved = column.values[row] + reach * (random.next() - random.next());
      column.values[row] = column.type === "number" ? moved : Math.round(moved);
    }
  });
  return all;
}

function deviationOf(column: Column): number {
  const known = column.type === "text" ? [] : column.values.filter((value) => !Number.isNaN(value));
  const meanOf = (term: (value: number) => number): number =>
    [...known].reduce((sum, value) => sum + term(value), 0) / known.length;
  const mean = meanOf((value) => value);
  return meanOf((value) => Math.abs(value - mean));
}
