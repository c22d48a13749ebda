import { countOf } from "../../base/words";

const MOST_WARNINGS = 200;
const ROWS_SHOWN = 20;

/** A run's warnings. Equal ones are merged, and list the rows on which they arose. */
export class Warnings {
  /** The row of the cycle under way, if the run has rows. */
  row: number | undefined;
  private readonly seen = new Map<string, { rows: number[]; count: number; last?: number }>();
  private dropped = 0;

  add(message: string): void {
    let entry = this.seen.get(message);
    if (!entry && this.seen.size >= MOST_WARNINGS) return void this.dropped++;
    if (!entry) this.seen.set(message, (entry = { rows: [], count: 0 }));
    if (this.row === undefined || entry.last === this.row) return;
    entry.last = this.row;
    if (entry.count++ < ROWS_SHOWN) entry.rows.push(this.row);
  }

  /** The warnings since the last call. */
  take(): string[] {
    const messages = [...this.seen].map(([message, { rows, count }]) => {
      if (count === 0) return message;
      const more = count > rows.length ? ` and ${countOf(count - rows.length, "more", "more")}` : "";
      return `${count === 1 ? "Row" : "Rows"} ${rows.join(", ")}${more}: ${message}`;
    });
    if (this.dropped > 0) messages.push(`${countOf(this.dropped, "more warning")} left out.`);
    this.seen.clear();
    this.dropped = 0;
    return messages;
  }
}
