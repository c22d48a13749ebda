// Columns from formulas that are given as text.
import { columnDeriver } from "../../../analytics";
import { placed, ReckonError } from "../../../base";
import type { Column, Formulas, Table } from "../../../data";
import { placeOfRow, quoted, refuseOpenOrder, treatAsMissing } from "../../../data";
import type { Earlier, Formula } from "../../../formula";
import { noticeOf } from "../problem";
import { unquoteName } from "../syntax/names";
import { readFormula } from "./readFormula";

export type NamedFormula = [name: string, text: string];

export function namedFormulas(formulas: Formulas = []): NamedFormula[] {
  if (!Array.isArray(formulas)) return Object.entries(formulas);
  return formulas.map((written) => {
    const [, name, text] = /^\s*(`(?:[^`]|``)+`|[^=]*[^=<>!\s])\s*=(?!=)(.*)$/s.exec(written) ?? [];
    if (name !== undefined) return [unquoteName(name), text];
    throw new ReckonError(`${quoted(written)} gives its column no name.`, {
      hint: "Write it as NAME=FORMULA, such as ratio=debt/income.",
    });
  });
}

/** The tree of a new column's formula. A fault is an error with its place in the text. */
function formulaFor(table: Table, [name, text]: NamedFormula): Formula {
  const file = `The formula for ${quoted(name)}`;
  if (name.trim() === "" || table.columns.some((column) => column.name === name)) {
    const reason = name.trim() ? `There is a column ${quoted(name)} already.` : "It has no name.";
    throw new ReckonError(reason, { file, hint: "Choose another name." });
  }
  const { formula, problems } = readFormula(text, table.columns);
  if (formula !== undefined) return formula;
  const [problem] = problems;
  const culprit = table.columns.find(
    (column) => column.name === unquoteName(text.slice(problem.from, problem.to)),
  );
  if (culprit) refuseOpenOrder(culprit);
  const lines = text.slice(0, problem.from).split("\n");
  const line = text.includes("\n") ? lines.length : undefined;
  const found = noticeOf(problem);
  throw ReckonError.from({
    ...found,
    place: { file, line, column: lines.at(-1)!.length + 1 },
    remedies: [...(culprit?.strayWords?.slice(0, 1).map(treatAsMissing) ?? []), ...found.remedies],
  });
}

/**
 * Adds columns to one batch of rows after another. The formulas are checked against the first, and
 * each may use those before it.
 */
export function columnAdder(
  formulas: readonly NamedFormula[],
  earlier?: Earlier,
): <Batch extends Table>(batch: Batch) => Batch {
  const derivers: ((batch: Table) => Column)[] = [];
  return (batch) =>
    formulas.reduce((table, named, at) => {
      try {
        derivers[at] ??= columnDeriver(table, named[0], formulaFor(table, named), earlier);
        return { ...table, columns: [...table.columns, derivers[at](table)] };
      } catch (error) {
        const row = error instanceof ReckonError ? error.place.row : undefined;
        const file = `The formula for ${quoted(named[0])}`;
        throw placed(error, { file, ...(row !== undefined && placeOfRow(table, row)) });
      }
    }, batch);
}
