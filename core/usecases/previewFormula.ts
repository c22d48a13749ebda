import { deriveColumn } from "../analytics";
import { countTo, type Notice, ReckonError } from "../base";
import type { Page, ShownColumn, Table } from "../data";
import { dataOf, findColumn, pageOf, selectRows, shownColumns } from "../data";
import { columnsOf, type Formula, isCall, partsOf } from "../formula";
import { errorAt, type Finding, readFormula } from "../rules";
import { formulaNotices } from "./deriveColumns";

/** What a formula that is being typed would give. */
export interface FormulaPreview {
  problems: Finding[];
  /** If there are no problems. */
  result?: {
    formula: Formula;
    /** The columns that it names, and last its own. */
    columns: ShownColumn[];
    page: Page;
    /** Of the first `page.total` rows. */
    missing: number;
    notices: Notice[];
  };
}

const COMPUTED_ROWS = 100_000;
const SHOWN_ROWS = 50;

export function previewFormula(table: Table, text: string): FormulaPreview {
  const { formula, problems } = readFormula(text, table.columns);
  if (formula === undefined) return { problems };
  const names = new Set(columnsOf(formula).map(({ name }) => name));
  const sources = [...names].map((name) => findColumn(table, name));
  // In time, any row may come before the first.
  const needsAll = partsOf(formula).some((part) => isCall(part) && part.reach?.timed);
  const needed = {
    ...table,
    columns: table.columns.filter(({ name, type }) => names.has(name) || type === "date"),
  };
  const rows =
    needsAll || table.rowCount <= COMPUTED_ROWS
      ? needed
      : selectRows(needed, countTo(COMPUTED_ROWS));
  try {
    const made = deriveColumn(rows, "", formula);
    const { rowCount } = rows;
    const shown = { rowCount, columns: [...sources, made] };
    let missing = 0;
    for (const cell of dataOf(made))
      if (made.type === "text" ? cell < 0 : Number.isNaN(cell)) missing++;
    const area = { top: 0, bottom: SHOWN_ROWS, left: 0, right: shown.columns.length };
    const page = pageOf(shown, countTo(rowCount), area);
    const notices = formulaNotices(rows, made);
    return { problems, result: { formula, columns: shownColumns(shown), page, missing, notices } };
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    const { row } = error.place;
    const message = row === undefined ? error.reason : `Row ${row}: ${error.reason}`;
    const hints = error.remedies.map((remedy) => remedy.text);
    return { problems: [errorAt({ from: 0, to: text.length }, error.code, message, ...hints)] };
  }
}
