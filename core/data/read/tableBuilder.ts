import { placed } from "../../base";
import { noteLines } from "../rows";
import type { Table, TableSource } from "../table";
import { fingerprint } from "../values/words";
import { columnOfPart, type Part } from "./convert";
import { checkRowCount, LIMITS, pastLimit } from "./limits";
import { Notices } from "./notices";
import type { OnProgress } from "./result";
import type { ScannedColumn, Sink } from "./scan";
import type { Sheet } from "./sheet";

interface Words {
  codes: Int32Array;
  dictionary: string[];
  prints?: Float64Array;
}

type Kept = Float64Array | Words;

/** So many cells are enough to estimate a file's size from, to within `NEAR` of it. */
const [SAMPLE_CELLS, NEAR] = [5e6, 0.8];

/** Past this share of the limit on cells, blocks of numbers are merged into so many rows. */
const [MERGED_SHARE, MERGED_ROWS] = [0.1, 50_000];

function checkCells(cells: number): void {
  if (cells <= LIMITS.cells) return;
  throw pastLimit("cells", "cells for a table in memory", "Leave out some rows or columns.");
}

/** Counts the rows of a sheet that seems too large to hold: that is quicker, and needs no memory. */
export async function checkFits(sheet: Sheet, onProgress?: OnProgress): Promise<void> {
  const width = sheet.fields.length;
  const most = Math.min(LIMITS.rows, LIMITS.cells / width);
  let rows = 0;
  try {
    for await (const { lines } of sheet.blocks(new Notices())) {
      checkRowCount((rows += lines.length));
      checkCells(rows * width);
      if (rows * width < SAMPLE_CELLS) continue;
      const fraction = sheet.fractionRead();
      if (rows < NEAR * most * fraction) return;
      onProgress?.({ rows, fraction });
    }
  } catch (error) {
    throw placed(error, { file: sheet.file });
  }
}

/** Gathers blocks into one table in memory. */
export class TableBuilder implements Sink {
  rowCount = 0;
  private readonly parts: Kept[][] = [];
  private readonly source: TableSource;
  private merged = { rows: 0, parts: 0 };

  constructor(file: string) {
    this.source = { file, rows: [], lines: [] };
  }

  add(parts: Part[], lines: ArrayLike<number>): void {
    noteLines(this.source, this.rowCount, lines);
    this.rowCount += lines.length;
    checkCells(this.rowCount * parts.length);
    parts.forEach((part, field) =>
      (this.parts[field] ??= []).push(
        part instanceof Float64Array
          ? part
          : {
              codes: part.codes.slice(),
              dictionary: part.dictionary,
              prints: part.sifted?.prints.slice(),
            },
      ),
    );
    if (this.rowCount * parts.length > LIMITS.cells * MERGED_SHARE) this.merge();
  }

  /** Small arrays never go back to the system, so a huge table would end up in memory twice. */
  private merge(): void {
    const rows = this.rowCount - this.merged.rows;
    if (rows < MERGED_ROWS) return;
    for (const parts of this.parts) {
      if (parts[0] instanceof Float64Array)
        parts.push(joinNumbers(parts.splice(this.merged.parts), rows));
    }
    this.merged = { rows: this.rowCount, parts: this.merged.parts + 1 };
  }

  finish(columns: readonly ScannedColumn[], relation?: string): Table {
    const { rowCount, source } = this;
    const joined = columns.map(({ info, field, rules, plan }) => {
      const parts = this.parts[field]?.splice(0) ?? [];
      if (info.type !== "text") return columnOfPart(info, joinNumbers(parts, rowCount));
      const isUnchanged = plan.merges.length === 0 && rules.missing.length === 0;
      return columnOfPart(info, joinTexts(parts, rowCount, isUnchanged ? rules.categories : []));
    });
    return { rowCount, columns: joined, source, ...(relation !== undefined && { relation }) };
  }
}

function joinNumbers(parts: Kept[], rowCount: number): Float64Array {
  const values = new Float64Array(rowCount);
  let at = 0;
  for (const part of parts as Float64Array[]) {
    values.set(part, at);
    at += part.length;
  }
  return values;
}

function joinTexts(parts: Kept[], rowCount: number, categories: string[] = []): Part {
  const texts = parts as Words[];
  const most = texts.reduce((sum, part) => sum + part.dictionary.length, categories.length);
  // Open addressing, with a code plus one in each slot. A Map is slow for millions, and has a limit.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * most + 1)));
  const mask = slots.length - 1;
  const dictionary: string[] = [];
  const codeOf = (word: string, print = fingerprint(word)): number => {
    let slot = print & mask;
    while (slots[slot] !== 0 && dictionary[slots[slot] - 1] !== word) slot = (slot + 1) & mask;
    return (slots[slot] ||= dictionary.push(word)) - 1;
  };
  for (const category of categories) codeOf(category);
  const codes = new Int32Array(rowCount);
  let at = 0;
  for (const part of texts) {
    const recoded = part.dictionary.map((word, code) => codeOf(word, part.prints?.[code]));
    for (let row = 0; row < part.codes.length; row++) {
      codes[at++] = part.codes[row] < 0 ? -1 : recoded[part.codes[row]];
    }
  }
  return { codes, dictionary };
}
