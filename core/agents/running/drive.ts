import type { Increment } from "../../data/read/growingColumns";
import { type Batch, slice } from "../batch";
import { type Pace, sleep } from "./pace";
import { type AgentHost, noteOf, type Pipeline } from "./pipeline";

/** Where a source's rows come from. One that is followed ends only when the agent is stopped. */
export interface Feed {
  source: string;
  isFollowed: boolean;
  /** If it is known beforehand. */
  rowCount?: number;
  increments: AsyncIterable<Increment> | Iterable<Increment>;
}

const TIMER_POLL_MS = 10;

/** Runs an agent until its feeds end or it is stopped, and then closes it. */
export async function drive(
  pipeline: Pipeline,
  feeds: readonly Feed[],
  pace: Pace,
  note: AgentHost["note"],
): Promise<void> {
  let turn: Promise<void> = Promise.resolve();
  const inTurn = (work: () => Promise<void>): Promise<void> => (turn = turn.then(work));
  let isOver = false;

  async function* batchesOf({ source, increments }: Feed): AsyncGenerator<Batch> {
    for await (const { table, notices } of increments) {
      for (const notice of notices) note(noteOf(source, "warning", notice));
      const batch = table.rowCount > 0 ? pipeline.batchOf(source, table) : undefined;
      if (batch && batch.rows.length > 0) yield batch;
    }
    if (!pace.isStopped) await inTurn(() => pipeline.endOf(source));
  }

  async function pump(batches: AsyncIterable<Batch>, isReplay: boolean): Promise<void> {
    for await (const batch of batches) {
      for (let first = 0; first < batch.rows.length;) {
        const allowed = await pace.allow(batch.rows.length - first, isReplay);
        if (allowed === 0) return;
        const part = slice(batch, first, (first += allowed));
        await inTurn(() => pipeline.feed(part));
      }
    }
  }

  async function keepTime(): Promise<void> {
    for (; pipeline.hasMachineTimers && !isOver && !pace.isStopped; await sleep(TIMER_POLL_MS))
      if (!pace.isPaused) await inTurn(() => pipeline.tickMachine(Date.now()));
  }

  const stopAll = (error: unknown): never => {
    pace.isStopped = true;
    throw error;
  };
  const clock = keepTime().catch(stopAll);
  const pumps = [
    pump(inOrderOfTime(feeds.filter((feed) => !feed.isFollowed).map(batchesOf)), true),
    ...feeds.filter((feed) => feed.isFollowed).map((feed) => pump(batchesOf(feed), false)),
  ].map((running) => running.catch(stopAll));
  const ended = Promise.allSettled(pumps).then(() => void (isOver = feeds.length > 0));
  const results = await Promise.allSettled([...pumps, clock, ended]);
  await pipeline.close();
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

/** Interleaves replays as they would have arrived. Those without times come first, one by one. */
async function* inOrderOfTime(streams: AsyncGenerator<Batch>[]): AsyncGenerator<Batch> {
  type Head = { stream: AsyncGenerator<Batch>; batch: Batch; first: number };
  const timeOf = ({ batch, first }: Head): number => batch.times?.[first] ?? -Infinity;
  const heads: Head[] = [];
  try {
    for (const stream of streams) {
      const next = await stream.next();
      if (!next.done) heads.push({ stream, batch: next.value, first: 0 });
    }
    while (heads.length > 0) {
      const head = heads.reduce((best, other) => (timeOf(other) < timeOf(best) ? other : best));
      const limit = Math.min(...heads.filter((other) => other !== head).map(timeOf));
      const { batch, first } = head;
      let end = batch.times && heads.length > 1 ? first + 1 : batch.rows.length;
      while (end < batch.rows.length && batch.times![end] < limit) end++;
      yield slice(batch, first, (head.first = end));
      if (end < batch.rows.length) continue;
      const next = await head.stream.next();
      if (next.done) heads.splice(heads.indexOf(head), 1);
      else Object.assign(head, { batch: next.value, first: 0 });
    }
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}
