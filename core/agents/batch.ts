// Rows travel in batches, by column, so that a replay runs at the speed of the batch commands.
// No result may depend on where one batch ends and the next begins.
import type { Place } from "../base";
import { type Column, columnFromValues, noSuchColumn, selectRows } from "../data";
import type { Json } from "../rules";

export interface Field {
  at(index: number): Json;
  column(): Column;
}

export interface Batch {
  source: string;
  /** Each row's number in its source, in rising order. */
  rows: Float64Array;
  /** The rows' times in milliseconds, if the source has a `time`. */
  times?: Float64Array;
  fields: ReadonlyMap<string, Field>;
  /** For each ruleset that the rows passed: the step of its tape that each row was. */
  steps: ReadonlyMap<string, Field>;
  placeOf(index: number): Place;
}

export function fieldOf(name: string, values: ArrayLike<Json>): Field {
  const asCell = (value: Json): Json => (typeof value === "boolean" ? Number(value) : value);
  return {
    at: (index) => values[index],
    column: () => columnFromValues(name, Array.from(values, asCell)),
  };
}

export function findField({ fields }: Batch, name: string): Field {
  const field = fields.get(name);
  if (!field) throw noSuchColumn(name, [...fields.keys()]);
  return field;
}

/** A new field replaces one of the same name. */
export function withFields(batch: Batch, added: Iterable<[string, Field]>): Batch {
  return { ...batch, fields: new Map([...batch.fields, ...added]) };
}

export function valuesAt({ fields }: Batch, index: number): Record<string, Json> {
  const entries: [string, Json][] = [];
  for (const [name, field] of fields) entries.push([name, field.at(index)]);
  return Object.fromEntries(entries);
}

/** `indices` rise. */
export function select(batch: Batch, indices: readonly number[]): Batch {
  if (indices.length === batch.rows.length) return batch;
  const numbers = (all: Float64Array): Float64Array => Float64Array.from(indices, (at) => all[at]);
  const pick = ([name, field]: [string, Field]): [string, Field] => [
    name,
    {
      at: (index) => field.at(indices[index]),
      column: () => selectRows({ rowCount: 0, columns: [field.column()] }, indices).columns[0],
    },
  ];
  return {
    source: batch.source,
    rows: numbers(batch.rows),
    times: batch.times && numbers(batch.times),
    fields: new Map([...batch.fields].map(pick)),
    steps: new Map([...batch.steps].map(pick)),
    placeOf: (index) => batch.placeOf(indices[index]),
  };
}

export function slice(batch: Batch, first: number, end: number): Batch {
  if (end - first === batch.rows.length) return batch;
  return select(
    batch,
    Array.from({ length: end - first }, (_, at) => first + at),
  );
}

/** The rows that came along every branch, with what each branch added to `original`. */
export function join(branches: readonly Batch[], original: Batch): Batch {
  if (branches.length === 1) return branches[0];
  const sets = branches.map(({ rows }) =>
    rows.length < original.rows.length ? new Set(rows) : undefined,
  );
  const isShared = (row: number): boolean => sets.every((set) => set?.has(row) ?? true);
  const parts = branches.map((branch) =>
    sets.some(Boolean)
      ? select(
          branch,
          [...branch.rows.keys()].filter((at) => isShared(branch.rows[at])),
        )
      : branch,
  );
  const fields = new Map<string, Field>();
  parts.forEach((part, at) => {
    for (const [name, field] of part.fields) {
      const isUntouched = branches[at].fields.get(name) === original.fields.get(name);
      if (!isUntouched || !fields.has(name)) fields.set(name, field);
    }
  });
  return { ...parts[0], fields, steps: new Map(parts.flatMap(({ steps }) => [...steps])) };
}
