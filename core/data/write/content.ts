import { cellAt, digitsAt, infoOf } from "../columns";
import type { Column, ColumnInfo, Table } from "../table";

/** What is written: a table, or rows that come in blocks. */
export interface Content {
  columns: ColumnInfo[];
  relation?: string;
  /** By column: it has Decimals whose digits a Double would lose. */
  hasDigits?: boolean[];
  /** A writer that must see all rows before it starts calls this twice. */
  blocks(): AsyncIterable<Table> | Iterable<Table>;
}

export function contentOf(table: Table): Content {
  const { columns, relation } = table;
  const hasDigits = columns.map((column) => column.type !== "text" && column.digits !== undefined);
  return { columns: columns.map(infoOf), relation, hasDigits, blocks: () => [table] };
}

/** How a format spells each sort of value. */
export interface Spelling {
  missing: string;
  text(text: string): string;
  date(iso: string, milliseconds: number): string;
  number?(digits: string): string;
}

const PIECE_LENGTH = 1 << 16;

/** The rows as text, in pieces of a handy size. `line` is given each row's spelt cells. */
export async function* spellRows(
  content: Content,
  spelling: Spelling,
  line: (cells: string[], row: number) => string,
): AsyncGenerator<string> {
  let [piece, written] = ["", 0];
  for await (const { columns, rowCount } of content.blocks()) {
    const spellers = columns.map((column) => spellerOf(column, spelling));
    for (let row = 0; row < rowCount; row++) {
      piece += line(
        spellers.map((spell) => spell(row)),
        written++,
      );
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = "";
    }
  }
  yield piece;
}

function spellerOf(column: Column, spelling: Spelling): (row: number) => string {
  if (column.type === "text") {
    const spelt = new Array<string | undefined>(column.dictionary.length);
    return (row) => {
      const code = column.codes[row];
      return code < 0 ? spelling.missing : (spelt[code] ??= spelling.text(column.dictionary[code]));
    };
  }
  return (row) => {
    const value = column.values[row];
    if (!Number.isFinite(value)) return spelling.missing;
    if (column.type === "date") return spelling.date(String(cellAt(column, row)), value);
    // A long run of digits would be read back as a code.
    const digits =
      digitsAt(column, row) ?? (Math.abs(value) > 2 ** 53 ? value.toExponential() : String(value));
    return spelling.number ? spelling.number(digits) : digits;
  };
}
