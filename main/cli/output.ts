import measure from "fast-string-truncated-width";
import { countOf, exactJson, formatNumber, type Notice } from "../../core/base";
import { showNumber, withWarnings } from "../../core/base";
import { asFlags, wordNotice } from "./remedies";
import { isTerminal, rewriteLine } from "./terminal";

const PROGRESS_MS = 100;

/** The flag that every command has. */
export interface OutputOptions {
  json?: boolean;
}

/** Prints `result` as JSON, or as `forPeople` words it with the warnings on standard error. */
export function printResult<Result extends { notices: readonly Notice[] }>(
  result: Result,
  options: OutputOptions,
  forPeople: (result: Result) => string,
): void {
  if (options.json) {
    process.stdout.write(`${exactJson(withWarnings(result, asFlags))}\n`);
    return;
  }
  printNotices(result.notices);
  print(forPeople(result));
}

/** Prints lines for a person, if there are any. */
export function print(text: string): void {
  if (text !== "") process.stdout.write(`${withoutControls(text)}\n`);
}

/** Waits for the reader, so that a slow one slows the command rather than filling its memory. */
export function write(text: string | Uint8Array): Promise<void> {
  return new Promise((written) => process.stdout.write(text, () => written()));
}

export function printNotices(notices: readonly Notice[]): void {
  for (const notice of notices)
    process.stderr.write(`warning: ${withoutControls(wordNotice(notice))}\n`);
}

/** Users' text must not drive the terminal. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export type TableCell = string | number | boolean | null | undefined;

/** An aligned table. Columns of numbers and those of `figures` are set to the right; a missing value is blank. */
export function formatTable(
  header: readonly string[],
  rows: readonly TableCell[][],
  figures: readonly number[] = [],
): string {
  const layout = new TableLayout(figures);
  const texts = [header, ...rows].map((row) => layout.fit(row));
  return texts.map((row) => layout.align(row)).join("\n");
}

/** Columns that are wide enough for every row that was fitted. */
export class TableLayout {
  private readonly columns: { width: number; numeric: boolean }[] = [];

  constructor(private readonly figures: readonly number[] = []) {}

  /** Gives the cells as text without tabs or line breaks. */
  fit(row: readonly TableCell[]): string[] {
    return row.map((cell, index) => {
      const column = (this.columns[index] ??= { width: 0, numeric: this.figures.includes(index) });
      const text = formatCell(cell);
      column.width = Math.max(column.width, measure(text).width);
      column.numeric ||= typeof cell === "number";
      return text;
    });
  }

  align(texts: readonly string[]): string {
    const padded = texts.map((text, index) => {
      const { width, numeric } = this.columns[index];
      const padding = " ".repeat(width - measure(text).width);
      return numeric ? padding + text : text + padding;
    });
    return padded.join("  ").trimEnd();
  }
}

function formatCell(cell: TableCell): string {
  if (typeof cell !== "number") {
    return withoutControls(String(cell ?? "").replace(/\s*[\r\n\t]\s*/g, " "));
  }
  return showNumber(cell);
}

let shownAt = 0;

/** Progress, a few times a second at most. */
export function showNowAndThen(text: () => string): void {
  if (!isTerminal("stderr") || Date.now() - shownAt < PROGRESS_MS) return;
  shownAt = Date.now();
  showProgress(text());
}

export function showRows(doing: string, done: number, all: number): void {
  showNowAndThen(() => `${doing}: ${formatNumber(done)} of ${countOf(all, "row")}`);
}

/** Rewrites one line of progress on standard error, if that is a terminal. "" clears it. */
export function showProgress(text: string): void {
  if (!isTerminal("stderr")) return;
  const line = withoutControls(text);
  rewriteLine(line.slice(0, measure(line, { limit: process.stderr.columns - 1 }).index));
}

/** The end of a command's `--help`. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
