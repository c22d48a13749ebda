// Reading DuckDB's vectors as bytes.
import type * as api from "@duckdb/node-api";
import duckdb from "@duckdb/node-bindings";
import { codeIn } from "../../core/data";

/** One column of one chunk. */
export interface Part {
  count: number;
  /** A copy of its values, each `width` bytes long. */
  data(width: number): ArrayBuffer;
  /** A bit for each row that has a value. Null if all have. */
  valid: Uint8Array | null;
  chunk: api.DuckDBDataChunk;
  index: number;
}

export const isMissing = (valid: Uint8Array | null, at: number): boolean =>
  valid !== null && (valid[at >> 3] & (1 << (at & 7))) === 0;

const SLOT_BITS = 12;
const LONGEST_INLINE = 12;

/** Gives the code of the text in some bytes. One that was met lately is not decoded again. */
function coder(): (
  known: Map<string, number>,
  bytes: Buffer,
  start: number,
  length: number,
) => number {
  const met = new Array<{ text: Uint8Array; code: number } | undefined>(1 << SLOT_BITS);
  return (known, bytes, start, length) => {
    let hash = length;
    for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[start + at], 0x9e3779b1);
    const slot = hash >>> (32 - SLOT_BITS);
    const last = met[slot];
    if (last?.text.length === length) {
      let same = 0;
      while (same < length && last.text[same] === bytes[start + same]) same++;
      if (same === length) return last.code;
    }
    const count = known.size;
    const code = codeIn(known, bytes.toString("utf8", start, start + length));
    // Only a text that has come twice is worth a copy.
    if (code < count)
      met[slot] = { text: new Uint8Array(bytes.subarray(start, start + length)), code };
    return code;
  };
}

/**
 * A text is 16 bytes: its length, then itself or, if it is long, its first bytes and its address.
 * Long texts mostly lie one after another, and each such run is fetched at once.
 */
export function textReader(): (part: Part, known: Map<string, number>) => Int32Array {
  const codeOf = coder();
  return ({ count, data, valid }, known) => {
    const buffer = data(16);
    const [words, inline] = [new Uint32Array(buffer), Buffer.from(buffer)];
    const isLong = (at: number): boolean => words[4 * at] > LONGEST_INLINE && !isMissing(valid, at);
    const codes = new Int32Array(count);
    let [run, used] = [inline.subarray(0, 0), 0];
    for (let at = 0; at < count; at++) {
      const length = words[4 * at];
      if (!isLong(at)) {
        codes[at] = isMissing(valid, at) ? -1 : codeOf(known, inline, 16 * at + 4, length);
        continue;
      }
      if (used === run.length) {
        let size = length;
        for (let next = at + 1; next < count; next++) {
          if (!isLong(next)) continue;
          const follows =
            words[4 * next + 2] === words[4 * at + 2] + size &&
            words[4 * next + 3] === words[4 * at + 3];
          if (!follows) break;
          size += words[4 * next];
        }
        const bytes = duckdb.get_data_from_pointer(buffer, 16 * at + 8, size);
        [run, used] = [Buffer.from(bytes.buffer as ArrayBuffer, bytes.byteOffset, size), 0];
      }
      codes[at] = codeOf(known, run, used, length);
      used += length;
    }
    return codes;
  };
}
