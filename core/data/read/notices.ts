import { countOf, notice, type Remedy } from "../../base";
import type { ReadOptions } from "./options";
import type { ReadNotice } from "./result";

export const MOST_LINES_SHOWN = 10;

const WORDINGS = {
  title: ["skipped-lines", "line", "above the table skipped"],
  units: ["skipped-lines", "line", "of units or descriptions below the header skipped"],
  empty: ["skipped-lines", "empty row", "skipped"],
  comment: ["skipped-lines", "comment line", "skipped"],
  repeatedHeader: ["skipped-lines", "repeat", "of the header skipped"],
  note: ["skipped-lines", "line", "of closing notes skipped"],
  beyond: ["skipped-lines", "line", "after the chosen last line skipped"],
  strayQuote: ["stray-quotes", "stray quote", "read as text"],
  short: ["short-rows", "row", "with too few values filled up with missing ones"],
} as const;

/** Gathers the notices of one pass over a file, with all lines of one kind in one notice. */
export class Notices {
  private readonly others: ReadNotice[] = [];
  private readonly byKind = new Map<keyof typeof WORDINGS, { count: number; lines: number[] }>();

  /** Notes that a line was skipped or padded. */
  line(kind: keyof typeof WORDINGS, line: number): void {
    const seen = this.byKind.get(kind) ?? { count: 0, lines: [] };
    this.byKind.set(kind, seen);
    if (seen.count++ < MOST_LINES_SHOWN) seen.lines.push(line);
  }

  add(...notices: ReadNotice[]): void {
    this.others.push(...notices);
  }

  list(file: string): ReadNotice[] {
    const gathered = [...this.byKind].map(([kind, { count, lines }]) => {
      const [code, noun, rest] = WORDINGS[kind];
      const message = `${countOf(count, noun)} ${rest}${listLines(lines, count)}.`;
      return notice(code, message, { line: lines[0], remedies: remediesFor(kind, lines) });
    });
    return [...gathered, ...this.others].map((each) => ({
      ...each,
      place: { file, ...each.place },
    }));
  }
}

function remediesFor(kind: keyof typeof WORDINGS, lines: number[]): Remedy<ReadOptions>[] {
  const firstLine = lines[lines.length - 1];
  if (kind === "title") return [{ text: `Start at line ${firstLine}.`, options: { firstLine } }];
  if (kind === "units")
    return [{ text: "Start the rows right below the names.", options: { headerRows: 1 } }];
  if (kind === "strayQuote")
    return [{ text: "Let quotes span lines.", options: { trustQuotes: true } }];
  return kind === "note" ? [{ text: "Read them as rows.", options: { keepNotes: true } }] : [];
}

/** ` (lines 4, 9, …)` for `count` lines in all. A single one is the notice's place. */
export function listLines(lines: readonly number[], count: number): string {
  const shown = lines.slice(0, MOST_LINES_SHOWN);
  return count > 1 ? ` (lines ${shown.join(", ")}${count > shown.length ? ", …" : ""})` : "";
}
