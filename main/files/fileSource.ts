import { isAscii } from "node:buffer";
import { closeSync, createReadStream, existsSync, openSync, readSync, statSync } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { placed, ReckonError } from "../../core/base";
import type { ByteSource } from "../../core/data";
import { CHUNK_BYTES, joinBytes, LIMITS, pastLimit, readStart } from "../../core/data";
import { fileError } from "./fileError";
import { Spool } from "./spool";

/** No deflated data grows by more than this. */
const MOST_EXPANSION = 1032;
const MOST_PIPED_BYTES = 2e9;

/** A data file, unpacked if it is gzipped. `-` is standard input. */
export async function fileSource(path: string): Promise<ByteSource> {
  try {
    const info = path === "-" ? undefined : await stat(path);
    if (info && info.size > LIMITS.fileBytes)
      throw pastLimit("fileBytes", "for a file", "Split it.");
    const piped = info?.isFile() ? undefined : await readPipe(path);
    const size = piped?.size ?? info?.size ?? 0;
    const raw = piped
      ? pipedSource(path === "-" ? "Standard input" : path, piped)
      : plainFile(path, size);
    const [first, second] = await readStart(raw, 2);
    const source = first === 0x1f && second === 0x8b ? await gunzipped(raw, size) : raw;
    return { ...source, isAscii, companion: (extension) => findCompanion(path, extension) };
  } catch (error) {
    throw placed(fileError(error, path), { file: path });
  }
}

function plainFile(path: string, size: number): ByteSource {
  let position = 0;
  async function* open(mayReuse = false): AsyncGenerator<Uint8Array> {
    let file: number | undefined;
    let chunk: Buffer | undefined;
    try {
      file = openSync(path, "r");
      // Rows that are appended meanwhile are left out, so that every pass sees the same ones.
      for (let at = 0; at < size || size === 0;) {
        const wanted = Math.min(CHUNK_BYTES, size - at || CHUNK_BYTES);
        if (!chunk || !mayReuse) chunk = Buffer.allocUnsafe(wanted);
        const length = readSync(file, chunk, 0, Math.min(wanted, chunk.length), at);
        if (length === 0) return;
        position = at += length;
        yield new Uint8Array(chunk.buffer, chunk.byteOffset, length);
        await setImmediate(); // lets a request to cancel arrive
      }
    } catch (error) {
      throw fileError(error, path);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }
  function read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    const file = openSync(path, "r");
    try {
      readSync(file, bytes, 0, bytes.length, start);
    } finally {
      closeSync(file);
    }
    return setImmediate(bytes);
  }
  const fractionRead = (): number => Math.min(1, position / (size || 1));
  return { name: path, open, fractionRead, slices: { size, read } };
}

/** A pipe cannot be read twice, so it is copied. */
async function readPipe(path: string): Promise<Spool> {
  const spool = new Spool();
  let chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of (path === "-"
    ? process.stdin
    : createReadStream(path)) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((length += chunk.length) > MOST_PIPED_BYTES) {
      throw new ReckonError("This is past the limit of 2 GB for a pipe.", {
        hint: "Save the data to a file.",
      });
    }
    if (length - spool.size < CHUNK_BYTES) continue;
    spool.add(joinBytes(chunks));
    chunks = [];
  }
  if (chunks.length > 0) spool.add(joinBytes(chunks));
  return spool;
}

function pipedSource(name: string, spool: Spool): ByteSource {
  let position = 0;
  function* open(): Generator<Uint8Array> {
    position = 0;
    for (const piece of spool.pieces()) {
      position += piece.length;
      yield piece;
    }
  }
  return { name, open, fractionRead: () => position / (spool.size || 1), mostBytes: spool.size };
}

async function gunzipped(packed: ByteSource, size: number): Promise<ByteSource> {
  let fraction = 0;
  async function* open(): AsyncGenerator<Uint8Array> {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    pipeline(Readable.from(packed.open()), gunzip, () => undefined); // errors arrive below
    let total = 0;
    try {
      for await (const chunk of gunzip as AsyncIterable<Buffer>) {
        if ((total += chunk.length) > LIMITS.unpackedBytes) {
          throw pastLimit("unpackedBytes", "for a file once unpacked", "Unpack it first.");
        }
        fraction = gunzip.bytesWritten / size;
        yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
      }
    } catch (error) {
      if (error instanceof ReckonError) throw error;
      throw new ReckonError("The gzip file is damaged or cut short.", {
        hint: "Copy or download it again.",
      });
    }
  }
  // Unpacking is far quicker than parsing, so a file that may be past the limit is measured first.
  let measured = 0;
  for await (const chunk of size * MOST_EXPANSION > LIMITS.unpackedBytes ? open() : []) {
    measured += chunk.length;
    if (fraction > 0 && measured / fraction < LIMITS.unpackedBytes && measured > 16 * CHUNK_BYTES)
      break;
  }
  return {
    name: packed.name,
    open,
    fractionRead: () => fraction,
    mostBytes: size * MOST_EXPANSION,
  };
}

/** The file beside `path` that has its name and another extension. */
export function companionOf(path: string, extension: string): string | undefined {
  const stem = path.replace(/\.\w+(\.gz)?$/i, "");
  const packings = /\.gz$/i.test(path) ? [".gz", ""] : ["", ".gz"];
  return packings
    .flatMap((packing) =>
      [extension, extension.toUpperCase()].map((each) => `${stem}.${each}${packing}`),
    )
    .find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
}

async function findCompanion(path: string, extension: string): Promise<ByteSource | undefined> {
  const found = companionOf(path, extension);
  return found === undefined ? undefined : fileSource(found);
}
