import { countTo, notice } from "../../base";
import { type Increment, NO_ROWS, selectRows } from "../../data";
import { digestOf, digestOfRows } from "./checkpoint";

export interface Delivery extends Increment {
  /** Plain JSON, from which the feed can go on after these rows. */
  place?: unknown;
  /** What was once read after the last place is gone, so the rows from here on are all new. */
  isBreak?: boolean;
  /** A followed feed has delivered all that there is for now. */
  isCaughtUp?: boolean;
}

type Deliveries = AsyncIterable<Delivery> | Iterable<Delivery>;

/** Where a source's rows come from. One that is followed ends only when the agent is stopped. */
export interface Feed {
  source: string;
  isFollowed: boolean;
  /** If it is known beforehand. */
  rowCount?: number;
  increments: Deliveries;
}

/** Given to the feeds of an agent that keeps its place. The first start has no `place`. */
export interface Resumption {
  place?: unknown;
}

interface RowsRead {
  rowCount: number;
  digest: string;
}

/** For rows that can only be read from the first: leaves out those read before, if they are the same. */
export async function* unreadRows(
  file: string,
  open: () => Deliveries,
  resumption: Resumption | undefined,
): AsyncGenerator<Delivery> {
  if (!resumption) return void (yield* open());
  const none = { rowCount: 0, digest: digestOf("") };
  let read = { ...none, ...(resumption.place as RowsRead | undefined) };
  if (read.rowCount > 0 && (await digestOfFirst(read.rowCount, open())) !== read.digest) {
    const message = "The rows have changed, and are read from the first.";
    const notices = [notice("file-changed", message, { file })];
    yield { table: NO_ROWS, notices, place: (read = none), isBreak: true };
  }
  let skipped = read.rowCount;
  for await (const { table: whole, notices } of open()) {
    const first = Math.min(skipped, whole.rowCount);
    const table = first > 0 ? selectRows(whole, countTo(whole.rowCount - first, first)) : whole;
    skipped -= first;
    read = { rowCount: read.rowCount + table.rowCount, digest: digestOfRows(table, read.digest) };
    yield { table, notices, place: read };
  }
}

async function digestOfFirst(count: number, deliveries: Deliveries): Promise<string | undefined> {
  let [left, digest] = [count, digestOf("")];
  for await (const { table } of deliveries) {
    digest = digestOfRows(table, digest, Math.min(left, table.rowCount));
    if ((left -= table.rowCount) <= 0) return digest;
  }
  return undefined;
}
