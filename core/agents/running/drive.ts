import { type Batch, slice } from "../batch";
import type { AgentState } from "./checkpoint";
import type { Feed } from "./feeds";
import { type Pace, sleep } from "./pace";
import { type AgentHost, noteOf, type Pipeline } from "./pipeline";

/** Stores the agent's state together with the alerts that have been delivered since the last time. */
export interface Keeper {
  /** Alerts are waiting for `commit`. */
  readonly isOwed: boolean;
  commit(state: AgentState | undefined): Promise<void>;
}

/** Some rows of a source, if any, and the place that follows them. */
interface Step {
  source: string;
  batch?: Batch;
  reached?: { place: unknown; rowAtPlace: number };
}

const POLL_MS = 10;
/** Without alerts, a later commit only means that more rows are read again after a kill. */
const QUIET_COMMIT_MS = 1000;
/** An agent rests so many times as long as a commit took, so a large state cannot hold it up. */
const WORK_PER_COMMIT = 4;

/** Runs an agent until its feeds end or it is stopped, and then closes it. */
export async function drive(
  pipeline: Pipeline,
  feeds: readonly Feed[],
  pace: Pace,
  note: AgentHost["note"],
  keeper?: Keeper,
): Promise<void> {
  /** Once a turn has failed, none follows: so a half-done one is never committed. */
  let turn: Promise<void> = Promise.resolve();
  const inTurn = (work: () => Promise<void>): Promise<void> => (turn = turn.then(work));
  const review = (): Promise<void> => Promise.resolve(pipeline.review());
  let isOver = false;
  let hasNews = false;
  let committed = { at: -Infinity, took: 0 };

  async function commitIfDue(): Promise<void> {
    if (!keeper || !(hasNews || keeper.isOwed)) return;
    const rest = Math.max(WORK_PER_COMMIT * committed.took, keeper.isOwed ? 0 : QUIET_COMMIT_MS);
    const start = performance.now();
    if (start < committed.at + rest) return;
    hasNews = false;
    await keeper.commit(pipeline.save());
    committed = { at: performance.now(), took: performance.now() - start };
  }

  async function* stepsOf({ source, increments }: Feed): AsyncGenerator<Step> {
    const intake = pipeline.intakeOf(source);
    for await (const { table, notices, place, isBreak, isCaughtUp } of increments) {
      for (const notice of notices) note(noteOf(source, "warning", notice));
      if (isCaughtUp) await inTurn(review);
      if (isBreak) intake.skipNothing();
      const batch = table.rowCount > 0 ? pipeline.batchOf(source, table) : undefined;
      const reached = place === undefined ? undefined : { place, rowAtPlace: intake.count };
      if (batch?.rows.length) yield { source, batch, reached };
      else if (reached) yield { source, reached };
    }
    if (!pace.isStopped) await inTurn(() => pipeline.endOf(source));
  }

  async function take({ source, batch, reached }: Step): Promise<void> {
    const { position } = pipeline.intakeOf(source);
    if (batch) {
      await pipeline.feed(batch);
      position.nextRow = batch.rows[batch.rows.length - 1] + 1;
    }
    // The first place is stored at once, as it says what the first start found.
    if (reached && position.place === undefined) committed.at = -Infinity;
    Object.assign(position, reached);
    hasNews = true;
    await commitIfDue();
  }

  async function pump(steps: AsyncIterable<Step>, isReplay: boolean): Promise<void> {
    for await (const step of steps) {
      const count = step.batch?.rows.length ?? 0;
      if (count === 0) await inTurn(() => take(step));
      for (let first = 0; first < count;) {
        const allowed = await pace.allow(count - first, isReplay);
        if (allowed === 0) return;
        const part = partOf(step, first, (first += allowed));
        await inTurn(() => take(part));
        if (isReplay && pace.rowsPerSecond < Infinity) await inTurn(review);
      }
    }
  }

  async function keepTime(): Promise<void> {
    const { hasMachineTimers } = pipeline;
    if (!hasMachineTimers && !keeper) return;
    for (; !isOver && !pace.isStopped; await sleep(hasMachineTimers ? POLL_MS : 3 * POLL_MS)) {
      await inTurn(async () => {
        if (!pace.isPaused && (await pipeline.tickMachine(Date.now()))) hasNews = true;
        await commitIfDue();
      });
    }
  }

  const stopAll = (error: unknown): never => {
    pace.isStopped = true;
    throw error;
  };
  const clock = keepTime().catch(stopAll);
  const pumps = [
    pump(inOrderOfTime(feeds.filter((feed) => !feed.isFollowed).map(stepsOf)), true),
    ...feeds.filter((feed) => feed.isFollowed).map((feed) => pump(stepsOf(feed), false)),
  ].map((running) => running.catch(stopAll));
  const ended = Promise.allSettled(pumps).then(() => void (isOver = feeds.length > 0));
  const results = await Promise.allSettled([...pumps, clock, ended]);
  // The next start goes on from before `quitAll`.
  const state = keeper && pipeline.save();
  await pipeline.close();
  await inTurn(async () => keeper?.commit(state));
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

function partOf({ source, batch, reached }: Step, first: number, end: number): Step {
  const isLast = end === batch!.rows.length;
  return { source, batch: slice(batch!, first, end), reached: isLast ? reached : undefined };
}

/** Interleaves replays as they would have arrived. Those without times come first, one by one. */
async function* inOrderOfTime(streams: AsyncGenerator<Step>[]): AsyncGenerator<Step> {
  type Head = { stream: AsyncGenerator<Step>; step: Step; first: number };
  const timeOf = ({ step, first }: Head): number => step.batch?.times?.[first] ?? -Infinity;
  const heads: Head[] = [];
  try {
    for (const stream of streams) {
      const next = await stream.next();
      if (!next.done) heads.push({ stream, step: next.value, first: 0 });
    }
    while (heads.length > 0) {
      const head = heads.reduce((best, other) => (timeOf(other) < timeOf(best) ? other : best));
      const limit = Math.min(...heads.filter((other) => other !== head).map(timeOf));
      const { step, first } = head;
      const { times, rows = [] } = step.batch ?? {};
      let end = times && heads.length > 1 ? first + 1 : rows.length;
      while (end < rows.length && times![end] < limit) end++;
      yield step.batch ? partOf(step, first, (head.first = end)) : step;
      if (end < rows.length) continue;
      const next = await head.stream.next();
      if (next.done) heads.splice(heads.indexOf(head), 1);
      else Object.assign(head, { step: next.value, first: 0 });
    }
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}
