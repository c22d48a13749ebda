import { countOf } from "../../base/words";

const MOST_WARNINGS = 200;
const ROWS_SHOWN = 50;
const ROWS_KEPT = 10_000;

export interface Warning {
  /** With the first rows in front. */
  text: string;
  /** Up to ten thousand of `rowCount`. */
  rows: number[];
  rowCount: number;
}

/** A run's warnings. Equal ones are merged, and list the rows on which they arose. */
export class Warnings {
  /** The row of the cycle under way, if the run has rows. */
  row: number | undefined;
  private readonly seen = new Map<string, { rows: number[]; rowCount: number; last?: number }>();
  private dropped = 0;

  add(message: string): void {
    let entry = this.seen.get(message);
    if (!entry && this.seen.size >= MOST_WARNINGS) return void this.dropped++;
    if (!entry) this.seen.set(message, (entry = { rows: [], rowCount: 0 }));
    if (this.row === undefined || entry.last === this.row) return;
    entry.last = this.row;
    if (entry.rowCount++ < ROWS_KEPT) entry.rows.push(this.row);
  }

  list(): Warning[] {
    const warnings = [...this.seen].map(([message, { rows, rowCount }]) => ({
      text: describeRows(rows, rowCount) + message,
      rows,
      rowCount,
    }));
    const text = `${countOf(this.dropped, "more warning")} left out.`;
    return this.dropped > 0 ? [...warnings, { text, rows: [], rowCount: 0 }] : warnings;
  }

  /** The warnings since the last call. */
  take(): string[] {
    const texts = this.list().map(({ text }) => text);
    this.seen.clear();
    this.dropped = 0;
    return texts;
  }
}

function describeRows(rows: number[], count: number): string {
  if (count === 0) return "";
  const shown = rows.slice(0, count > ROWS_SHOWN ? 10 : count);
  const more = count > shown.length ? ` and ${countOf(count - shown.length, "more", "more")}` : "";
  return `${count === 1 ? "Row" : "Rows"} ${shown.join(", ")}${more}: `;
}
