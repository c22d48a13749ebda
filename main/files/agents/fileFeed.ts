import { notice } from "../../../core/base/notices";
import { type FileHandle, open, stat } from "node:fs/promises";
import { markTimes } from "../../../core/agents/nodes/source";
import type { SourceOptions } from "../../../core/agents/reading/textKind";
import { TextReader } from "../../../core/agents/reading/textReader";
import type { Feed } from "../../../core/agents/running/drive";
import { type Pace, sleep } from "../../../core/agents/running/pace";
import { type Increment, NO_ROWS } from "../../../core/data/read/growingColumns";
import type { ReadOptions } from "../../../core/data/read/options";
import { decodeText, Transcoder } from "../../../core/data/read/text";
import { fileError } from "../fileError";
import { openDataSet } from "../readTable";
import { startOf } from "../startOf";
import { cannotFollow, hasRowsByLine, START_BYTES } from "./followable";

const CHUNK_BYTES = 1 << 17;
const POLL_MS = 50;
/** So many bytes before the place reached are read again, to see that the file is still the same. */
const OVERLAP_BYTES = 4096;
const BLOCK_ROWS = 2048;

/** Replays a data file, or follows it until `follow` is stopped. */
export async function fileFeed(
  path: string,
  options: SourceOptions,
  follow?: Pick<Pace, "isStopped">,
): Promise<Omit<Feed, "source">> {
  const isFollowed = follow !== undefined;
  const start = await startOf(path, START_BYTES).catch((error: unknown) => {
    if (isFollowed && isAbsence(error)) return Buffer.alloc(0);
    throw fileError(error, path);
  });
  if (!options.log && !hasRowsByLine(path, await decodeText(start), options.read, isFollowed)) {
    if (isFollowed) throw cannotFollow(path);
    return { isFollowed, increments: readBlocks(path, options.read) };
  }
  const isSkipping = isFollowed && options.skipExisting && start.length > 0;
  const skipped = isSkipping ? (await stat(path)).size : 0;
  return { isFollowed, increments: readGrowing(path, options, follow, skipped) };
}

const isAbsence = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "ENOENT";

async function* readBlocks(path: string, options: ReadOptions): AsyncGenerator<Increment> {
  const dataSet = await openDataSet(path, options);
  yield { table: NO_ROWS, notices: dataSet.notices };
  for await (const table of dataSet.blocks({ rows: BLOCK_ROWS }))
    yield { table: markTimes(table), notices: [] };
}

/** The first `skipped` bytes only teach the reader the file's columns, and count its lines. */
async function* readGrowing(
  path: string,
  options: SourceOptions,
  follow: Pick<Pace, "isStopped"> | undefined,
  skipped: number,
): AsyncGenerator<Increment> {
  const reader = new TextReader(path, options);
  let transcoder = new Transcoder(options.read.encoding);
  const buffer = Buffer.alloc(OVERLAP_BYTES + CHUNK_BYTES);
  const say = (text: string): Increment => ({
    table: NO_ROWS,
    notices: [notice("file-changed", text, { file: path })],
  });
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
      const isOld = position < skipped;
      const wanted = seen.length + Math.min(CHUNK_BYTES, isOld ? skipped - position : Infinity);
      const { bytesRead } = await file.read(buffer, 0, wanted, position - seen.length);
      const isSame = bytesRead >= seen.length && seen.equals(buffer.subarray(0, seen.length));
      if (isSame && bytesRead > seen.length) {
        const fresh = buffer.subarray(seen.length, bytesRead);
        position += fresh.length;
        seen = Buffer.from(buffer.subarray(Math.max(0, bytesRead - OVERLAP_BYTES), bytesRead));
        const increments = reader.push(await transcoder.push(fresh));
        const notices = transcoder
          .takeNotices()
          .map((each) => ({ ...each, place: { file: path } }));
        if (notices.length > 0) yield { table: NO_ROWS, notices };
        if (!isOld) yield* increments;
      } else if (!follow) {
        yield* reader.push(await transcoder.push(new Uint8Array(0), true), true);
        return;
      } else if (!isSame || (await isReplaced(file, path, position))) {
        yield say(
          `The file was ${isSame ? "replaced" : "truncated or rewritten"}, and is read from its start.`,
        );
        await file.close();
        [file, position, seen, skipped] = [undefined, 0, Buffer.alloc(0), 0];
        transcoder = new Transcoder(options.read.encoding);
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
