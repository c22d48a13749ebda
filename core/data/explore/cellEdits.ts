import { countTo, ReckonError } from "../../base";
import { codeIn, findColumn, numberColumn } from "../columns";
import { spellingReader } from "../rawValues";
import { selectRows } from "../rows";
import type { Column, NumericColumn, Table, TextColumn } from "../table";
import { parseNumber } from "../values/numbers";
import { isMissingWord } from "../values/words";
import { keep } from "./query";
import { parseTyped } from "./typedValue";

type Rows = readonly number[] | Int32Array;

/** Sets cells from typed `texts`, which repeat if there are too few. Rows past the end are added. */
export function setCells(table: Table, rows: Rows, names: string[], texts: string[][]): Table {
  let rowCount = table.rowCount;
  for (const row of rows) {
    if (row < 0 || row > rowCount) throw new ReckonError("There is no such row.", { row });
    if (row === rowCount) rowCount++;
  }
  const padded = addRows(table, rowCount - table.rowCount);
  const edited = new Map(
    names.map((name, at) => {
      const textAt = (index: number): string => {
        const line = texts[index % texts.length];
        return line[at % line.length];
      };
      return [name, setInColumn(findColumn(padded, name), rows, textAt)];
    }),
  );
  return { ...padded, columns: padded.columns.map((column) => edited.get(column.name) ?? column) };
}

/** Adds rows of missing values. */
export function addRows(table: Table, count: number): Table {
  if (count === 0) return table;
  const rowCount = table.rowCount + count;
  const columns = table.columns.map((column): Column => {
    if (column.type === "text") {
      const codes = new Int32Array(rowCount).fill(-1);
      codes.set(column.codes);
      return { ...column, codes };
    }
    const values = new Float64Array(rowCount).fill(NaN);
    values.set(column.values);
    return { ...column, values };
  });
  return { ...table, rowCount, columns };
}

export function deleteRows(table: Table, rows: Rows): Table {
  const deleted = new Uint8Array(table.rowCount);
  for (const row of rows) deleted[row] = 1;
  return takeRows(
    table,
    keep(countTo(table.rowCount), (row) => deleted[row] === 0),
  );
}

/** The given rows as a table of their own, whose columns describe only those. */
export function takeRows(table: Table, rows: Int32Array): Table {
  const taken = selectRows(table, rows);
  const columns = taken.columns.map((column) =>
    column.type === "text" ? tidyText(column) : tidyNumbers(column),
  );
  return { ...taken, columns };
}

/** With the type and kind that its values now call for. */
export function tidyNumbers(column: NumericColumn): NumericColumn {
  if (column.type === "date") return column;
  const { type, kind } = numberColumn(column.name, column.values);
  return { ...column, type, kind: column.kind === "categorical" ? column.kind : kind };
}

/** Without the words that no row uses. Once its last stray word is gone, it holds numbers. */
export function tidyText(column: TextColumn): Column {
  const tidy = column.declared ? column : withoutUnusedWords(column);
  if (!tidy.strayWords) return tidy;
  const { codes, dictionary, strayWords, ...info } = tidy;
  const numbers = dictionary.map((word) => parseNumber(word, info.preparation?.decimal));
  const stray = dictionary.filter((word, code) => isNaN(numbers[code]) && !isMissingWord(word));
  if (stray.length > 0) return { ...tidy, strayWords: stray.slice(0, strayWords.length) };
  const values = Float64Array.from(codes, (code) => numbers[code] ?? NaN);
  return tidyNumbers({ ...info, type: "number", kind: "continuous", values });
}

function withoutUnusedWords(column: TextColumn): TextColumn {
  const used = new Uint8Array(column.dictionary.length);
  const from = column.codes;
  for (let row = 0; row < from.length; row++) if (from[row] >= 0) used[from[row]] = 1;
  if (!used.includes(0)) return column;
  const dictionary: string[] = [];
  const recoded = column.dictionary.map((word, code) =>
    used[code] ? dictionary.push(word) - 1 : -1,
  );
  const codes = new Int32Array(from.length);
  for (let row = 0; row < from.length; row++) codes[row] = from[row] < 0 ? -1 : recoded[from[row]];
  return { ...column, dictionary, codes };
}

function setInColumn(column: Column, rows: Rows, textAt: (index: number) => string): Column {
  if (column.preparation?.derived) {
    throw new ReckonError(`"${column.name}" is computed from other columns.`, {
      hint: "Edit those, and it follows.",
    });
  }
  if (column.type !== "text") {
    const values = column.values.slice();
    rows.forEach((row, index) => (values[row] = parseTyped(column, textAt(index))));
    return tidyNumbers({ ...column, values });
  }
  const known = new Map(column.dictionary.map((word, code) => [word, code]));
  const codes = column.codes.slice();
  const read = spellingReader(column.preparation, column.dictionary);
  rows.forEach((row, index) => {
    const text = read(textAt(index).trim());
    codes[row] = text === null || text === "" ? -1 : codeIn(known, text);
  });
  return tidyText({ ...column, codes, dictionary: [...known.keys()] });
}
