import { countTo } from "../../base";
import { blocksOf, type Column, dataOf, findColumn } from "../../data";
import { partsOfColumn } from "../../learning";
import { Paged } from "./paged";
import type { Runs } from "./runVersions";

/** The rows, parted by the values of a column. */
export interface Groups {
  column: string;
  names: (string | null)[];
  /** The place of a row's group. */
  of(row: number): number;
}

/** Only the column's different values are held. */
export async function groupsOf(name: string, { rows, shelf }: Runs): Promise<Groups> {
  const places = new Map<string | number | undefined, number>();
  const counts: number[] = [];
  const placeOfRow = new Paged<number>(shelf);
  let column!: Column;
  for await (const block of blocksOf(rows, { only: [name] })) {
    column = findColumn(block, name);
    const data = dataOf(column);
    for (let row = 0; row < block.rowCount; row++) {
      const value = column.type === "text" ? column.dictionary[data[row]] : data[row];
      if (!places.has(value)) places.set(value, counts.push(0) - 1);
      const place = places.get(value)!;
      counts[place]++;
      placeOfRow.push(place);
    }
  }
  const values = [...places.keys()];
  const different: Column =
    column.type === "text"
      ? {
          ...column,
          codes: Int32Array.from(values, (word, at) => (word === undefined ? -1 : at)),
          dictionary: values as string[],
        }
      : { ...column, values: Float64Array.from(values as number[]) };
  const parts = partsOfColumn(different, countTo(values.length), counts);
  const groupOfPlace = new Int32Array(values.length);
  parts.forEach(({ positions }, group) => positions.forEach((at) => (groupOfPlace[at] = group)));
  const names = parts.map(({ value }) => value);
  return { column: name, names, of: (row) => groupOfPlace[placeOfRow.at(row)] };
}
