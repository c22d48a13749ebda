import { type FileHandle, open, stat } from "node:fs/promises";
import { markTimes } from "../../../core/agents/nodes/source";
import type { Feed } from "../../../core/agents/running/drive";
import { type Pace, sleep } from "../../../core/agents/running/pace";
import { ReckonError } from "../../../core/base/errors";
import { GrowingReader, type Increment } from "../../../core/data/formats/delimited/growingReader";
import type { ReadOptions } from "../../../core/data/read/options";
import { fileError } from "../fileError";
import { openDataSet } from "../readTable";

const CHUNK_BYTES = 1 << 17;
const POLL_MS = 50;
/** So many bytes before the place reached are read again, to see that the file is still the same. */
const OVERLAP_BYTES = 4096;
const BLOCK_ROWS = 2048;
const NO_ROWS = { rowCount: 0, columns: [] };

/** Replays a data file, or follows it until `follow` is stopped. */
export async function fileFeed(
  path: string,
  options: ReadOptions,
  follow?: Pick<Pace, "isStopped">,
): Promise<Omit<Feed, "source">> {
  const isPlain = await isPlainText(path, options).catch((error: unknown) => {
    if (follow && isAbsence(error)) return true;
    throw fileError(error, path);
  });
  if (isPlain)
    return { isFollowed: Boolean(follow), increments: readGrowing(path, options, follow) };
  if (!follow) return { isFollowed: false, increments: readBlocks(path, options) };
  throw new ReckonError("Only delimited text, in UTF-8 or Windows-1252, can be followed.", {
    file: path,
    hint: "Replay this file, or have it written as CSV.",
  });
}

const isAbsence = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "ENOENT";

async function isPlainText(path: string, { format, encoding }: ReadOptions): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(512), 0, 512, 0);
    const start = buffer.toString("latin1", 0, bytesRead);
    if (encoding !== undefined && !/^(utf-?8|windows-1252)$/i.test(encoding)) return false;
    if (format) return format === "delimited";
    const isOther = /\.(xlsx?|json|jsonl|ndjson|arff|dfn|dat)$/i.test(path);
    return !isOther && !start.includes("\0") && !/^\s*(@relation\s|\[?\s*\{\s*")/i.test(start);
  } finally {
    await file.close();
  }
}

async function* readBlocks(path: string, options: ReadOptions): AsyncGenerator<Increment> {
  const dataSet = await openDataSet(path, options);
  yield { table: NO_ROWS, warnings: dataSet.warnings };
  for await (const table of dataSet.blocks({ rows: BLOCK_ROWS }))
    yield { table: markTimes(table), warnings: [] };
}

async function* readGrowing(
  path: string,
  options: ReadOptions,
  follow: Pick<Pace, "isStopped"> | undefined,
): AsyncGenerator<Increment> {
  const reader = new GrowingReader(path, options);
  const buffer = Buffer.alloc(OVERLAP_BYTES + CHUNK_BYTES);
  const say = (text: string): Increment => ({ table: NO_ROWS, warnings: [`${path}: ${text}`] });
  let file: FileHandle | undefined;
  let [position, seen, isAwaited] = [0, Buffer.alloc(0), false];
  try {
    while (!follow?.isStopped) {
      file ??= await open(path).catch((error: unknown) => {
        if (!follow || !isAbsence(error)) throw error;
        return undefined;
      });
      if (!file) {
        if (!isAwaited) yield say("There is no such file yet. The agent waits for it.");
        isAwaited = true;
        await sleep(POLL_MS);
        continue;
      }
      const wanted = seen.length + CHUNK_BYTES;
      const { bytesRead } = await file.read(buffer, 0, wanted, position - seen.length);
      const isSame = bytesRead >= seen.length && seen.equals(buffer.subarray(0, seen.length));
      if (isSame && bytesRead > seen.length) {
        const fresh = buffer.subarray(seen.length, bytesRead);
        position += fresh.length;
        seen = Buffer.from(buffer.subarray(Math.max(0, bytesRead - OVERLAP_BYTES), bytesRead));
        yield reader.push(fresh);
      } else if (!follow) {
        yield reader.push(new Uint8Array(0), true);
        return;
      } else if (!isSame || (await isReplaced(file, path, position))) {
        yield say(
          `The file was ${isSame ? "replaced" : "truncated or rewritten"}, and is read from its start.`,
        );
        await file.close();
        [file, position, seen] = [undefined, 0, Buffer.alloc(0)];
        reader.restart();
      } else await sleep(POLL_MS);
    }
  } catch (error) {
    throw fileError(error, path);
  } finally {
    await file?.close();
  }
}

/** Another file has the name now, and the old one has been read to its end. */
async function isReplaced(file: FileHandle, path: string, position: number): Promise<boolean> {
  const named = await stat(path, { bigint: true }).catch(() => undefined);
  const opened = await file.stat({ bigint: true });
  return named !== undefined && named.ino !== opened.ino && opened.size <= position;
}
