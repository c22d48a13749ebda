import { LIMITS, pastLimit } from "./limits";

/** Bytes that can be read from the start as often as needed. */
export interface ByteSource {
  /** For messages. Its extension is a hint of the format. */
  name: string;
  /** The unpacked content. With `mayReuse`, a chunk is valid only until the next is asked for. */
  open(mayReuse?: boolean): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** How much of it the latest `open` has delivered, from 0 to 1. */
  fractionRead(): number;
  /** The file of the same name with another extension, if there is one. */
  companion?(extension: string): Promise<ByteSource | undefined>;
  /** Present if any part of the content can be read without what comes before it. */
  slices?: Slices;
  /** Without `slices`: the content is no longer than this. */
  mostBytes?: number;
  /** The host's own test, which is many times as quick as a loop. */
  isAscii?: (bytes: Uint8Array) => boolean;
}

export interface Slices {
  size: number;
  /** The bytes come in a buffer of their own. */
  read: (start: number, end: number) => Promise<Uint8Array<ArrayBuffer>>;
}

export const CHUNK_BYTES = 1 << 19;
/** Enough of a file to tell its format and encoding from. */
export const START_BYTES = 1 << 16;

export function sourceOfBytes(name: string, bytes: Uint8Array): ByteSource {
  let position = 0;
  return {
    name,
    *open() {
      for (position = 0; position < bytes.length;) {
        yield bytes.subarray(position, (position += CHUNK_BYTES));
      }
    },
    fractionRead: () => Math.min(1, position / (bytes.length || 1)),
  };
}

/** Text that was pasted, from a spreadsheet for example. */
export function sourceOfText(text: string, name = "Pasted text"): ByteSource {
  return sourceOfBytes(name, new TextEncoder().encode(text));
}

/** Whole chunks until there are `least` bytes or the content ends. */
export async function readStart(
  source: Pick<ByteSource, "open">,
  least: number,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source.open()) {
    chunks.push(chunk);
    if ((length += chunk.length) >= least) break;
  }
  return joinBytes(chunks);
}

export async function readWhole(source: ByteSource): Promise<Uint8Array> {
  const { slices } = source;
  if ((slices?.size ?? 0) <= LIMITS.heldBytes) {
    const bytes = await (slices?.read(0, slices.size) ?? readStart(source, LIMITS.heldBytes + 1));
    if (bytes.length <= LIMITS.heldBytes) return bytes;
  }
  throw pastLimit("heldBytes", "for a file that is read whole", "Save it as plain Parquet or CSV.");
}

/** For a format with its contents at the end. What is packed or piped is held in memory for it. */
export async function slicesOf(source: ByteSource): Promise<Slices> {
  if (source.slices) return source.slices;
  const bytes = await readWhole(source);
  return { size: bytes.length, read: (start, end) => Promise.resolve(bytes.slice(start, end)) };
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** In lower case and without the dot; `.gz` is looked through. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}
