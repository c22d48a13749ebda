import { codeIn } from "../columns";
import { noteLines } from "../rows";
import type { Table, TableSource } from "../table";
import { columnOfPart, type Part } from "./convert";
import { LIMITS, pastLimit } from "./limits";
import type { ScannedColumn, Sink } from "./scan";

/** A Map holds little more. */
const MOST_DICTIONARY_WORDS = 16_000_000;

/** Gathers blocks into one table in memory. */
export class TableBuilder implements Sink {
  rowCount = 0;
  private readonly parts: Part[][] = [];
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
        part instanceof Float64Array ? part : { codes: part.codes, dictionary: part.dictionary },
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

function joinNumbers(parts: Part[], rowCount: number): Part {
  const values = new Float64Array(rowCount);
  let at = 0;
  for (const part of parts as Float64Array[]) {
    values.set(part, at);
    at += part.length;
  }
  return values;
}

function joinTexts(parts: Part[], rowCount: number, categories: string[] = []): Part {
  const known = new Map<string, number>();
  const dictionary = [...new Set(categories)];
  for (const category of dictionary) codeIn(known, category);
  const overflow = [known];
  const codeOf = (word: string): number => {
    for (const words of overflow) {
      const code = words.get(word);
      if (code !== undefined) return code;
    }
    if (overflow[0].size >= MOST_DICTIONARY_WORDS) overflow.unshift(new Map());
    overflow[0].set(word, dictionary.length);
    return dictionary.push(word) - 1;
  };
  const codes = new Int32Array(rowCount);
  let at = 0;
  for (const part of parts as Exclude<Part, Float64Array>[]) {
    const recoded = part.dictionary.map(codeOf);
    for (let row = 0; row < part.codes.length; row++) {
      codes[at++] = part.codes[row] < 0 ? -1 : recoded[part.codes[row]];
    }
  }
  return { codes, dictionary };
}
