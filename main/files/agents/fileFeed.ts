import type { Feed, Pace, Resumption, SourceOptions } from "../../../core/agents";
import { markTimes, unreadRows } from "../../../core/agents";
import { decodeText, type Increment, NO_ROWS, type ReadOptions } from "../../../core/data";
import { fileError } from "../fileError";
import { openDataSet } from "../readTable";
import { startOf } from "../startOf";
import { cannotFollow, hasRowsByLine, START_BYTES } from "./followable";
import { isAbsence } from "./rotation";
import { isTailPlace, Tail } from "./tail";

const BLOCK_ROWS = 2048;

/** Replays a data file, or follows it until `follow` is stopped. */
export async function fileFeed(
  path: string,
  options: SourceOptions,
  follow?: Pick<Pace, "isStopped">,
  resumption?: Resumption,
): Promise<Omit<Feed, "source">> {
  const isFollowed = follow !== undefined;
  const wasGrowing = isTailPlace(resumption?.place);
  const start = await startOf(path, START_BYTES).catch((error: unknown) => {
    if ((isFollowed || wasGrowing) && isAbsence(error)) return Buffer.alloc(0);
    throw fileError(error, path);
  });
  // One line of JSON may be joined by more before the next start.
  const mayGrow = isFollowed || wasGrowing || (resumption && /\.(jsonl|ndjson)$/i.test(path));
  if (options.log || hasRowsByLine(path, await decodeText(start), options.read, Boolean(mayGrow)))
    return { isFollowed, increments: new Tail(path, options, follow, resumption).read() };
  if (isFollowed) throw cannotFollow(path);
  const increments = unreadRows(path, () => readBlocks(path, options.read), resumption);
  return { isFollowed, increments };
}

async function* readBlocks(path: string, options: ReadOptions): AsyncGenerator<Increment> {
  const dataSet = await openDataSet(path, options);
  yield { table: NO_ROWS, notices: dataSet.notices };
  for await (const table of dataSet.blocks({ rows: BLOCK_ROWS }))
    yield { table: markTimes(table), notices: [] };
}
