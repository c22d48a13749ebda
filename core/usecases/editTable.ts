import { deriveColumn, sourceInfoOf } from "../analytics";
import { countOf, ReckonError } from "../base";
import type { Choice, Column, Edit, Table } from "../data";
import {
  addRows,
  changeType,
  dataOf,
  deleteRows,
  derivationOf,
  findColumn,
  mergeCategories,
  mergeSimilar,
  queryRows,
  selectRows,
  setCells,
  treatWordsAsMissing,
} from "../data";
import { type Formula, renameColumns } from "../formula";

/** The table after an edit, with its derived columns up to date. It shares what did not change. */
export function editTable(table: Table, edit: Edit): Table {
  const renamed = (name: string): string =>
    edit.kind === "rename" && name === edit.column ? edit.name : name;
  return refreshDerived(apply(table, edit), table, renamed);
}

/** Makes earlier choices again on a table that was read afresh, and says which no longer apply. */
export function replayChoices(
  table: Table,
  choices: readonly Choice[],
): { table: Table; kept: Choice[]; lost: string[] } {
  const kept: Choice[] = [];
  const lost: string[] = [];
  for (const choice of choices) {
    try {
      table = editTable(table, choice);
      kept.push(choice);
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      lost.push(`${describeEdit(choice)}: ${error.reason}`);
    }
  }
  return { table, kept, lost };
}

export function isChoice(edit: Edit): edit is Choice {
  return edit.kind !== "cells" && edit.kind !== "deleteRows" && edit.kind !== "addRow";
}

/** A few words for the history, to follow "Undo". */
export function describeEdit(edit: Edit): string {
  switch (edit.kind) {
    case "cells":
      return `Edit ${countOf(edit.rows.length * edit.columns.length, "cell")}`;
    case "deleteRows":
      return `Delete ${countOf(edit.rows.length, "row")}`;
    case "addRow":
      return "Add a row";
    case "role":
      return `Set the role of ${edit.columns.length === 1 ? edit.columns[0] : countOf(edit.columns.length, "column")}`;
    case "type":
      return `Change the type of ${edit.column}`;
    case "missing":
      return `Treat ${edit.value} as missing in ${edit.column}`;
    case "merge":
    case "mergeCase":
      return `Merge categories of ${edit.column}`;
    case "rename":
      return `Rename ${edit.column}`;
    case "deleteColumn":
      return `Delete ${edit.column}`;
    case "derive":
      return `${edit.replaces ? "Change the formula of" : "Add"} ${edit.name}`;
    case "sort":
      return `Reorder the rows by ${edit.column}`;
  }
}

function apply(table: Table, edit: Edit): Table {
  switch (edit.kind) {
    case "cells":
      return setCells(table, edit.rows, edit.columns, edit.texts);
    case "deleteRows":
      return deleteRows(table, edit.rows);
    case "addRow":
      return addRows(table, 1);
    case "sort":
      return selectRows(table, queryRows(table, { sort: edit }));
    case "role": {
      const names = new Set(edit.columns);
      if (!table.columns.some(({ name }) => names.has(name))) findColumn(table, edit.columns[0]);
      const assign = (column: Column): Column =>
        names.has(column.name) ? { ...column, role: edit.role } : column;
      return { ...table, columns: table.columns.map(assign) };
    }
    case "derive": {
      const at = table.columns.findIndex(({ name }) => name === edit.name);
      const replaces = edit.replaces && table.columns[at]?.preparation?.derived;
      if (!replaces) requireFreeName(table, edit.name);
      const made = deriveColumn(table, edit.name, edit.formula);
      const columns = replaces
        ? table.columns.with(at, { ...made, role: table.columns[at].role })
        : [...table.columns, made];
      return { ...table, columns };
    }
    case "deleteColumn": {
      const deleted = findColumn(table, edit.column);
      if (table.columns.length === 1) throw new ReckonError("A table needs at least one column.");
      return { ...table, columns: table.columns.filter((column) => column !== deleted) };
    }
    default: {
      const column = findColumn(table, edit.column);
      if (edit.kind === "rename" && edit.name !== edit.column) requireFreeName(table, edit.name);
      const columns = table.columns.with(table.columns.indexOf(column), editColumn(column, edit));
      return { ...table, columns };
    }
  }
}

function editColumn(
  column: Column,
  edit: Extract<Edit, { kind: "rename" | "type" | "missing" | "merge" | "mergeCase" }>,
): Column {
  if (edit.kind === "rename") return { ...column, name: edit.name };
  if (column.preparation?.derived) {
    throw new ReckonError(`"${column.name}" is computed from other columns.`, {
      hint: "Change those, and it follows.",
    });
  }
  if (edit.kind === "type")
    return changeType(column, edit.type, edit.strayAsMissing, edit.dateOrder);
  if (edit.kind === "missing") return treatWordsAsMissing(column, edit.value);
  if (edit.kind === "merge") return mergeCategories(column, [[edit.from, edit.to]]);
  return mergeSimilar(column);
}

function requireFreeName(table: Table, name: string): void {
  if (table.columns.some((column) => column.name === name)) {
    throw new ReckonError(`There is a column "${name}" already.`, { hint: "Choose another name." });
  }
}

/** Computes again each derived column whose sources differ from those `before`. */
function refreshDerived(table: Table, before: Table, renamed: (name: string) => string): Table {
  const unchanged = new Set(before.columns.map(dataOf));
  const current = new Map(table.columns.map((column) => [column.name, column]));
  const begun = new Set<string>();
  const finished = new Set<string>();

  function refreshed(column: Column): Column {
    const { name, role, preparation } = column;
    if (!preparation?.derived || finished.has(name)) return column;
    if (begun.has(name)) throw new ReckonError(`"${name}" would be computed from itself.`);
    begun.add(name);
    let isStale = false;
    const formula = renameColumns(preparation.derived.formula, renamed);
    const derived = derivationOf(formula, (used) => {
      if (!current.has(used)) {
        throw new ReckonError(`"${name}" is computed from "${used}".`, {
          hint: `Delete "${name}" or change its formula first, or set the role of "${used}" to Ignore.`,
        });
      }
      const source = refreshed(current.get(used)!);
      isStale ||= !unchanged.has(dataOf(source));
      return sourceInfoOf(source);
    });
    // A formula that names no column follows the rows alone.
    isStale ||= derived.sources.length === 0 && !unchanged.has(dataOf(column));
    const fresh = isStale
      ? recompute({ ...table, columns: [...current.values()] }, column, formula)
      : column;
    finished.add(name);
    return current.set(name, { ...fresh, role, preparation: { derived } }).get(name)!;
  }
  return { ...table, columns: table.columns.map(({ name }) => refreshed(current.get(name)!)) };
}

function recompute(table: Table, { name }: Column, formula: Formula): Column {
  try {
    return deriveColumn(table, name, formula);
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    throw new ReckonError(`"${name}" could no longer be computed. ${error.reason}`, {
      ...error.place,
      hint: `Delete "${name}" or change its formula first, if you want this change.`,
    });
  }
}
