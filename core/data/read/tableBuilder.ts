import { noteLines } from "../rows";
import type { Table, TableSource } from "../table";
import { fingerprint } from "../values/words";
import { columnOfPart, type Part } from "./convert";
import { LIMITS, pastLimit } from "./limits";
import type { ScannedColumn, Sink } from "./scan";

interface Words {
  codes: Int32Array;
  dictionary: string[];
  prints?: Float64Array;
}

type Kept = Float64Array | Words;

/** Gathers blocks into one table in memory. */
export class TableBuilder implements Sink {
  rowCount = 0;
  private readonly parts: Kept[][] = [];
  private readonly source: TableSource;

  constructor(file: string) {
    this.source = { file, rows: [], lines: [] };
  }

  add(parts: Part[], lines: ArrayLike<number>): void {
    noteLines(this.source, this.rowCount, lines);
    this.rowCount += lines.length;
    if (this.rowCount * parts.length > LIMITS.cells) {
      throw pastLimit("cells", "cells for a table in memory", "Leave out some rows or columns.");
    }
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

function joinNumbers(parts: Kept[], rowCount: number): Part {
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
