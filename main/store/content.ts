// Turns a value with large arrays in it, such as a table, into a JSON body and chunks, and back.
import { tryParseJson } from "../../core/base";
import type { StoreClient } from "./protocol";
import { damagedItem } from "./storeError";
import type { Content, StoredArray } from "./types";

const CHUNK_BYTES = 1 << 20;
const BATCH_BYTES = 8 << 20;
const BATCH_CHUNKS = 256;
const LONGEST_INLINE_LIST = 256;

const TYPED_ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
const STRINGS = "strings"; // a long list of strings, as lines of JSON lists

type ChunkStore = Pick<StoreClient, "putChunks" | "getChunks" | "readVersion">;

/** The chunks of arrays that were read or written before: an edit writes only its own column. */
const knownChunks = new WeakMap<ChunkStore, WeakMap<object, number[]>>();

function chunksKnownTo(store: ChunkStore): WeakMap<object, number[]> {
  if (!knownChunks.has(store)) knownChunks.set(store, new WeakMap());
  return knownChunks.get(store)!;
}

/** An array that stays in the store. `packContent` takes it in an array's place. */
export class ChunkedArray {
  constructor(
    readonly type: string,
    readonly ids: number[] = [],
  ) {}

  /** Adds items at the end of each. */
  static async extend(
    store: ChunkStore,
    additions: [ChunkedArray, ArrayBufferView | string[]][],
  ): Promise<void> {
    const lists = await writeArrays(
      store,
      additions.map(([, items]) => items),
    );
    additions.forEach(([{ ids }], index) => ids.push(...lists[index]));
  }

  empty(): object {
    return decode(this.type, []);
  }

  async read(store: ChunkStore): Promise<object> {
    const chunks: Uint8Array[] = [];
    for (const id of this.ids) chunks.push(...(await store.getChunks([id])));
    return decode(this.type, chunks);
  }

  /** A typed array's items, `count` at a time. */
  async *slices(store: ChunkStore, count: number): AsyncGenerator<object> {
    const size = count * (this.empty() as Float64Array).BYTES_PER_ELEMENT;
    let left: Uint8Array = new Uint8Array(0);
    for (const id of this.ids) {
      left = Buffer.concat([left, ...(await store.getChunks([id]))]);
      for (; left.length >= size; left = left.subarray(size))
        yield decode(this.type, [left.subarray(0, size)]);
    }
    if (left.length > 0) yield decode(this.type, [left]);
  }
}

type Packable = ArrayBufferView | string[] | ChunkedArray;

/**
 * Writes the arrays of `value`, which is JSON with typed arrays in it, and returns the content
 * for a version. Nothing shows in the project until that is published. The arrays must not be
 * changed afterwards.
 */
export async function packContent(store: ChunkStore, value: unknown): Promise<Content> {
  const found: { path: StoredArray["path"]; array: Packable }[] = [];
  const strip = (part: unknown, path: StoredArray["path"]): unknown => {
    if (typeof part !== "object" || part === null) return part;
    if (ArrayBuffer.isView(part) || part instanceof ChunkedArray || isLongTextList(part)) {
      found.push({ path, array: part });
      return null;
    }
    const child = (item: unknown, key: string | number): unknown =>
      typeof item === "object" ? strip(item, [...path, key]) : item;
    if (Array.isArray(part)) return part.map(child);
    return Object.fromEntries(Object.entries(part).map(([key, item]) => [key, child(item, key)]));
  };
  const body = strip(value, []);
  const lists = await writeArrays(
    store,
    found.map(({ array }) => array),
  );
  const arrays = found.map(({ path, array }, index) => ({
    path,
    type: typeOf(array),
    count: lists[index].length,
  }));
  return { body, arrays, chunks: lists.flat() };
}

function typeOf(array: Packable): string {
  if (array instanceof ChunkedArray) return array.type;
  return Array.isArray(array) ? STRINGS : array.constructor.name;
}

/** As `readContent`, with a `ChunkedArray` for each array. */
export async function readOutline(store: ChunkStore, version: number): Promise<unknown> {
  const { body, arrays, chunks } = await store.readVersion(version);
  const root = { body };
  let used = 0;
  for (const { path, type, count } of arrays) {
    if (!(used + count <= chunks.length)) throw damagedItem();
    placeAt(root, ["body", ...path], new ChunkedArray(type, chunks.slice(used, (used += count))));
  }
  return root.body;
}

/** The value that `packContent` was given. It may come from a stranger's file: validate it. */
export async function readContent(store: ChunkStore, version: number): Promise<unknown> {
  const { body, arrays, chunks } = await store.readVersion(version);
  const root = { body };
  const fetched: Uint8Array[] = [];
  let [requested, used] = [0, 0];
  for (const { path, type, count } of arrays) {
    if (!(used + count <= chunks.length)) throw damagedItem();
    while (fetched.length < count) {
      const ids = chunks.slice(requested, (requested += BATCH_BYTES / CHUNK_BYTES));
      fetched.push(...(await store.getChunks(ids)));
    }
    const array = decode(type, fetched.splice(0, count));
    chunksKnownTo(store).set(array, chunks.slice(used, (used += count)));
    placeAt(root, ["body", ...path], array);
  }
  return root.body;
}

function isLongTextList(value: object): value is string[] {
  if (!Array.isArray(value) || !value.every((item) => typeof item === "string")) return false;
  return (
    value.length > LONGEST_INLINE_LIST ||
    value.reduce((length, text) => length + text.length, 0) > CHUNK_BYTES
  );
}

/** Writes in short transactions, and returns each array's chunk ids. */
async function writeArrays(store: ChunkStore, arrays: Packable[]): Promise<number[][]> {
  const known = chunksKnownTo(store);
  const lists = arrays.map((array) =>
    array instanceof ChunkedArray ? array.ids : (known.get(array) ?? []),
  );
  let batch: { list: number[]; bytes: Uint8Array }[] = [];
  let batchBytes = 0;
  const flush = async (): Promise<void> => {
    const ids = await store.putChunks(batch.map(({ bytes }) => bytes));
    batch.forEach(({ list }, index) => list.push(ids[index]));
    [batch, batchBytes] = [[], 0];
  };
  for (const [index, array] of arrays.entries()) {
    if (lists[index].length > 0 || array instanceof ChunkedArray) continue;
    const bytes = encode(array);
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      // A copy, since sending a view would send its whole buffer.
      const chunk = new Uint8Array(bytes.subarray(start, start + CHUNK_BYTES));
      batch.push({ list: lists[index], bytes: chunk });
      batchBytes += chunk.length;
      if (batchBytes >= BATCH_BYTES || batch.length >= BATCH_CHUNKS) await flush();
    }
  }
  if (batch.length > 0) await flush();
  arrays.forEach((array, index) => known.set(array, lists[index]));
  return lists;
}

function encode(array: ArrayBufferView | string[]): Uint8Array {
  if (!Array.isArray(array))
    return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  const lines: Buffer[] = [];
  for (let start = 0; start < array.length; start += LONGEST_INLINE_LIST) {
    lines.push(Buffer.from(`${JSON.stringify(array.slice(start, start + LONGEST_INLINE_LIST))}\n`));
  }
  return Buffer.concat(lines);
}

function decode(type: string, chunks: Uint8Array[]): object {
  const bytes = Buffer.allocUnsafeSlow(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  if (type === STRINGS) {
    const strings: string[] = [];
    for (let start = 0, end; (end = bytes.indexOf(10, start)) >= 0; start = end + 1) {
      const line = tryParseJson(bytes.toString("utf8", start, end));
      if (!Array.isArray(line)) throw damagedItem();
      for (const text of line as unknown[]) {
        if (typeof text !== "string") throw damagedItem();
        strings.push(text);
      }
    }
    return strings;
  }
  const TypedArray = Object.entries(TYPED_ARRAYS).find(([name]) => name === type)?.[1];
  if (!TypedArray || bytes.length % TypedArray.BYTES_PER_ELEMENT !== 0) throw damagedItem();
  return new TypedArray(bytes.buffer);
}

function placeAt(root: object, path: StoredArray["path"], array: object): void {
  let holder: unknown = root;
  for (const [depth, key] of path.entries()) {
    if (typeof holder !== "object" || !holder || !Object.hasOwn(holder, key)) throw damagedItem();
    if (depth === path.length - 1) Reflect.set(holder, key, array);
    else holder = Reflect.get(holder, key);
  }
}
