import { countOf, notice, type Notice } from "../../base";

const MOST_WARNINGS = 200;
const ROWS_SHOWN = 50;
const ROWS_KEPT = 10_000;

/** Its message begins with the first of the rows on which it arose. */
export interface RunNotice extends Notice {
  /** Up to ten thousand of `rowCount`. */
  rows: number[];
  rowCount: number;
}

/** A text that many rows need, and under it the texts that go on from it, by what tells those apart. */
export class Wording {
  text: string | undefined;
  private next: Map<number, Wording> | undefined;

  constructor(private readonly root = { size: 0 }) {}

  /** How many have been made, under the same root. */
  get size(): number {
    return this.root.size;
  }

  with(key: number): Wording {
    let wording = this.next?.get(key);
    if (wording) return wording;
    this.root.size++;
    (this.next ??= new Map()).set(key, (wording = new Wording(this.root)));
    return wording;
  }
}

/** A run's warnings. Equal ones are merged, and list the rows on which they arose. */
export class Warnings {
  /** The row of the cycle under way, if the run has rows. */
  row: number | undefined;
  /** By output: what to say if it still has its initial value at the end of the cycle. */
  readonly ifLeft = new Map<number, Wording>();
  private readonly seen = new Map<string, RunNotice & { last?: number }>();
  /** How many found no room. */
  dropped = 0;

  add(code: string, message: string): void {
    let entry = this.seen.get(message);
    if (!entry && this.seen.size >= MOST_WARNINGS) return void this.dropped++;
    if (!entry) this.seen.set(message, (entry = withoutRows(code, message)));
    if (this.row === undefined || entry.last === this.row) return;
    entry.last = this.row;
    if (entry.rowCount++ < ROWS_KEPT) entry.rows.push(this.row);
  }

  list(): RunNotice[] {
    const notices = [...this.seen.values()].map(({ code, message, rows, rowCount }) => ({
      ...notice(code, describeRows(rows, rowCount) + message),
      rows,
      rowCount,
    }));
    if (this.dropped === 0) return notices;
    return [
      ...notices,
      withoutRows("left-out", `${countOf(this.dropped, "more warning")} left out.`),
    ];
  }

  /** The warnings since the last call. */
  take(): RunNotice[] {
    const notices = this.list();
    this.seen.clear();
    this.dropped = 0;
    return notices;
  }
}

function withoutRows(code: string, message: string): RunNotice {
  return { ...notice(code, message), rows: [], rowCount: 0 };
}

function describeRows(rows: number[], count: number): string {
  if (count === 0) return "";
  const shown = rows.slice(0, count > ROWS_SHOWN ? 10 : count);
  const more = count > shown.length ? ` and ${countOf(count - shown.length, "more", "more")}` : "";
  return `${count === 1 ? "Row" : "Rows"} ${shown.join(", ")}${more}: `;
}
