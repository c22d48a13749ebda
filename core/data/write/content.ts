import { cellAt, digitsAt, infoOf } from "../columns";
import type { Column, ColumnInfo, Table } from "../table";
import { ByteWriter } from "./byteWriter";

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

/** What surrounds the cells of a row. */
interface Frame {
  /** For each column, what comes before its cell. */
  before: string[];
  end: string;
  /** In place of a row whose cells are all spelt as nothing. */
  blank?: string;
}

const PIECE_BYTES = 1 << 18;
const MOST_DATES_KEPT = 10_000;

export function separatedBy(delimiter: string, { columns }: Content): Frame {
  return { before: columns.map((_, at) => (at > 0 ? delimiter : "")), end: "\n" };
}

/** The rows as UTF-8, in pieces of a handy size that end with a row. */
export async function* spellRows(
  content: Content,
  spelling: Omit<Spelling, "number">,
  { before, end, blank }: Frame,
): AsyncGenerator<Uint8Array> {
  const out = new ByteWriter();
  const frameBytes = new TextEncoder().encode(before.join("") + end).length;
  for await (const { columns, rowCount } of content.blocks()) {
    const spellers = columns.map((column) => spellerOf(column, spelling));
    const numbers = columns.map((column) =>
      column.type === "text" || column.type === "date" || column.digits ? undefined : column.values,
    );
    const fill = (row: number): number => {
      for (; row < rowCount && out.length < PIECE_BYTES; row++) {
        const start = out.length;
        for (let at = 0; at < spellers.length; at++) {
          out.text(before[at]);
          const values = numbers[at];
          if (!values || !out.shortNumber(values[row])) out.text(spellers[at](row));
        }
        out.text(end);
        if (blank === undefined || out.length - start > frameBytes) continue;
        out.length = start;
        out.text(blank);
      }
      return row;
    };
    for (let row = 0; row < rowCount;) {
      row = fill(row);
      yield out.take();
    }
  }
}

export function spellerOf(column: Column, spelling: Spelling): (row: number) => string {
  if (column.type === "text") {
    const spelt = new Array<string | undefined>(column.dictionary.length);
    return (row) => {
      const code = column.codes[row];
      return code < 0 ? spelling.missing : (spelt[code] ??= spelling.text(column.dictionary[code]));
    };
  }
  const dates = new Map<number, string>();
  return (row) => {
    const value = column.values[row];
    if (!Number.isFinite(value)) return spelling.missing;
    if (column.type === "date") {
      // Days repeat, and are slow to spell.
      const spelt = dates.get(value) ?? spelling.date(String(cellAt(column, row)), value);
      if (dates.size < MOST_DATES_KEPT) dates.set(value, spelt);
      return spelt;
    }
    // A long run of digits would be read back as a code.
    const digits =
      digitsAt(column, row) ?? (Math.abs(value) > 2 ** 53 ? value.toExponential() : String(value));
    return spelling.number ? spelling.number(digits) : digits;
  };
}
