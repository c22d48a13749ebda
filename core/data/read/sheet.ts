import type { ColumnKind, ColumnRole } from "../table";
import type { DecimalMark } from "../values/numbers";
import type { Notices } from "./notices";
import type { Detected } from "./result";

/** What every format is turned into, before the types of its columns are known. */
export interface Sheet {
  /** For messages: the file that the rows are in. */
  file: string;
  fields: Field[];
  relation?: string;
  /** Complete only after the rows have been read. */
  detected(): Detected;
  /** People lay such a file out by hand. Each of its rows starts on a line of its own. */
  mayHaveTotals?: boolean;
  /**
   * Reads the rows from the start, and tells `notices` all that the user should know of them.
   * `leftOut` are the lines of any totals.
   */
  blocks(notices: Notices, leftOut?: ReadonlySet<number>): AsyncIterable<Block> | Iterable<Block>;
  fractionRead(): number;
}

/** A column as far as the file itself describes it. */
export interface Field {
  name: string;
  /** Has no name in the file and stands at its edge, so it is no column if it has no values. */
  isMargin?: boolean;
  type?: "number" | "text" | "date";
  kind?: ColumnKind;
  role?: ColumnRole;
  declared?: boolean;
  /** The declared categories, in order. */
  categories?: string[];
  /** The format has its own mark for a missing value, so a word such as `NA` is a value. */
  isLiteral?: boolean;
}

/** Some rows of a sheet. It is valid only until the next block is asked for. */
export interface Block {
  /** The line of each row. */
  lines: ArrayLike<number>;
  /** If present, all other fields are empty in these rows. */
  filled?: number[];
  column(index: number, shortcut: Shortcut): RawColumn;
}

/** Which values to convert on the spot, without making a word of them. */
export interface Shortcut {
  /** Plain numbers with this mark, ISO dates, or nothing. */
  reads: DecimalMark | "dates" | "nothing";
  /** A number written with more characters is left as a word, since it may lose digits. */
  longest?: number;
  /** Numbers that are left as words, because they stand for a missing value. */
  except: number[];
  /** The column's own words for a missing value, which are not ordinary. */
  missing?: readonly string[];
}

/**
 * One column of a block: each row has a converted value, a word, or neither if it is empty. Only
 * `values` and `words` outlast the block.
 */
export interface RawColumn {
  /** NaN in rows without a converted value. Empty if the shortcut reads nothing. */
  values: Float64Array;
  /** Indexes `words`, or is −1. Absent if there are no words. */
  codes?: Int32Array;
  words: string[];
  /** How often each word occurs, and the row in which it first does. */
  counts: ArrayLike<number>;
  firstRows: ArrayLike<number>;
  /** If present, `words` are made only on demand, which is slow. */
  sifted?: Sifted;
  /** The codes of words that the file holds as real numbers, to which no decimal mark applies. */
  numerals?: Set<number>;
  /** How many values were converted. */
  converted: number;
  /** Of those, how many have a decimal mark, and how many of these could be read as 1,234 can. */
  marked: number;
  ambiguous: number;
  /** A converted date ended in `Z`. */
  zoned?: boolean;
}

/** What is known of each word without making a string of it. */
export interface Sifted {
  /** ORDINARY if it is known to be no number, date, dash, missing value or label of totals. */
  kinds: Uint8Array;
  /** The codes of all other words, in order. */
  others: number[];
  /** How many rows have a word. */
  filled: number;
  prints: Float64Array;
  /** A copy of `prints`, which may leave out words that the column had in earlier blocks. */
  takeNews: () => Float64Array;
  word: (code: number) => string;
  /** A word's note, at its id, is still there in most later blocks. Absent if words may repeat. */
  kept?: { ids: Int32Array; notes: unknown[] };
}

export const ORDINARY = 1;

export const wordAt = (raw: RawColumn, code: number): string =>
  raw.sifted ? raw.sifted.word(code) : raw.words[code];

/** One that is being filled. */
export interface NewColumn extends RawColumn {
  counts: number[];
  firstRows: number[];
}

export function emptyRawColumn(rowCount: number, { reads }: Shortcut): NewColumn {
  const values = new Float64Array(reads === "nothing" ? 0 : rowCount);
  return { values, words: [], counts: [], firstRows: [], converted: 0, marked: 0, ambiguous: 0 };
}

/** Records that `row` holds the word with `code`. */
export function putWord(raw: NewColumn, rowCount: number, row: number, code: number): void {
  (raw.codes ??= new Int32Array(rowCount).fill(-1))[row] = code;
  raw.counts[code]++;
}

/** Adds a word that first occurs in `row`, and returns its code. */
export function addWord(raw: NewColumn, word: string, row: number): number {
  raw.counts.push(0);
  raw.firstRows.push(row);
  return raw.words.push(word) - 1;
}

/** Gives each column a name of its own: an empty one becomes `column3`, a second `a` `a_2`. */
export function distinctNames(names: readonly string[]): string[] {
  const given = new Set(names);
  const uses = new Map<string, number>();
  return names.map((name, at) => {
    const stem = name === "" ? `column${at + 1}` : name;
    let use = (uses.get(stem) ?? 0) + 1;
    const spell = (): string => (use === 1 ? stem : `${stem}_${use}`);
    while (spell() !== name && given.has(spell())) use++;
    uses.set(stem, use);
    given.add(spell());
    return spell();
  });
}
