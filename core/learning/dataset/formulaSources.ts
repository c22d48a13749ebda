// What a model must know of the columns that its inputs and targets are computed from.
import { holdsDerived, prepareTable } from "../../analytics";
import type { Column, ColumnInfo, Table } from "../../data";
import { findColumn, infoOf, needsHistory, quoted, rawColumnsOf, sourceOf } from "../../data";
import { type Formula, isCall, isColumn } from "../../formula";
import type { Model } from "../model/model";
import type { IgnoredColumn } from "./inputColumns";
import { medianOf } from "./spread";

/** The raw columns whose values in a row go into the column's value in that same row. */
function readsOf(column: ColumnInfo): string[] {
  const derived = column.preparation?.derived;
  if (!derived) return [column.name];
  function search(formula: Formula): string[] {
    if (isColumn(formula)) return readsOf(sourceOf(derived!, formula.column));
    if (!isCall(formula) || formula.op === "lag") return [];
    const isOrdered = formula.reach ?? formula.test;
    return formula.args.slice(0, isOrdered ? 1 : undefined).flatMap(search);
  }
  return search(derived.formula);
}

/** The inputs from which a derived target could simply be worked out, unless there are no others. */
export function sourcesOfTargets(
  targets: readonly ColumnInfo[],
  inputs: readonly ColumnInfo[],
  kept: readonly string[] = [],
): IgnoredColumn[] {
  const found = new Map<string, IgnoredColumn>();
  for (const target of targets.filter(({ preparation }) => preparation?.derived)) {
    const sources = new Set(readsOf(target));
    const telling = inputs.filter((input) => readsOf(input).some((name) => sources.has(name)));
    const told = new Set(telling.flatMap(readsOf));
    if (![...sources].every((name) => told.has(name))) continue;
    for (const { name } of telling.filter(({ name }) => !kept.includes(name))) {
      const from = sources.has(name) ? "it" : "the same values";
      found.set(name, { name, reason: `${quoted(target.name)} is computed from ${from}` });
    }
  }
  return found.size < inputs.length ? [...found.values()] : [];
}

export function derivedTargetsOf(table: Table, names: readonly string[]): Model["derivedTargets"] {
  const derived = names
    .map((name) => infoOf(findColumn(table, name)))
    .filter(({ preparation }) => preparation?.derived);
  return derived.length > 0 ? derived : undefined;
}

/** `table` with those of a model's derived targets that it lacks, and has the sources of. */
export function withTargets(
  { derivedTargets = [] }: Pick<Model, "derivedTargets">,
  table: Table,
): Table {
  const present = new Set(table.columns.map(({ name }) => name));
  const wanted = derivedTargets.filter(
    (target) =>
      !present.has(target.name) &&
      rawColumnsOf([target], (column) => holdsDerived(table, column)).every(({ name }) =>
        present.has(name),
      ),
  );
  return { ...table, columns: [...table.columns, ...prepareTable(table, wanted).columns] };
}

/** The name of a column that needs earlier rows, and that `table` does not hold ready. */
export function historyLackedBy(table: Table, columns: readonly ColumnInfo[]): string | undefined {
  const isHeld = (column: ColumnInfo): boolean => holdsDerived(table, column);
  return rawColumnsOf(columns, (column) => isHeld(column) || needsHistory(column)).find(
    (column) => needsHistory(column) && !isHeld(column),
  )?.name;
}

/** The median or the commonest word, in `rows`, of each column that inputs are derived from. */
export function typicalSources(
  table: Table,
  inputs: readonly Column[],
  rows: Int32Array,
): Pick<Model, "sourceMedians"> {
  const derived = inputs.filter(({ preparation }) => preparation?.derived).map(infoOf);
  const present = new Set(table.columns.map(({ name }) => name));
  const sources = rawColumnsOf(derived).filter(({ name }) => present.has(name));
  const typical = prepareTable(table, sources).columns.map((column): [string, number | string] => {
    if (column.type !== "text") return [column.name, medianOf(column.values, rows)];
    const counts = new Int32Array(column.dictionary.length);
    for (const row of rows) if (column.codes[row] >= 0) counts[column.codes[row]]++;
    const commonest = counts.reduce((best, count, code) => (count > counts[best] ? code : best), 0);
    return [column.name, column.dictionary.at(commonest) ?? ""];
  });
  return typical.length > 0 ? { sourceMedians: typical } : {};
}
