// The decompressors trust a frame's lengths, so its blocks are walked first.
import { decompressZstd } from "hyparquet-compressors";
import { decompress, decompressBlock } from "lz4js";
import { insist, viewOf } from "./columnarSheet";

const DAMAGED = "its compressed data is garbled";
const MOST_LZ4_GROWTH = 255;
const ZSTD_BLOCK_BYTES = 1 << 17;
/** Zstandard itself refuses a window of more than 2 to this power. */
const MOST_WINDOW_BITS = 27;

/** The usual one fails on an empty page, as a column without values has. */
export function unpackLz4Block(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  insist(decompressBlock(packed, bytes, 0, packed.length, 0) === size, DAMAGED);
  return bytes;
}

export function unpackLz4Frame(packed: Uint8Array, size: number): Uint8Array {
  const [hasChecksums, hasSize] = [packed[4] & 0x10, packed[4] & 0x08];
  const view = viewOf(packed);
  for (let at = hasSize ? 15 : 7, head; (head = view.getInt32(at, true)) !== 0;)
    at += 4 + (head & 0x7fffffff) + (hasChecksums ? 4 : 0);
  insist(size <= MOST_LZ4_GROWTH * packed.length, DAMAGED);
  return decompress(packed, size);
}

export function unpackZstd(packed: Uint8Array, size: number): Uint8Array {
  const view = viewOf(packed);
  let [most, frames] = [0, 0];
  for (let at = 0; at < packed.length; frames++) {
    const flags = packed[at + 4];
    const hasWindow = (flags & 0x20) === 0;
    insist(!hasWindow || 10 + (packed[at + 5] >> 3) <= MOST_WINDOW_BITS, DAMAGED);
    const sizeBytes = [Number(!hasWindow), 2, 4, 8][flags >> 6];
    at += 5 + Number(hasWindow) + [0, 1, 2, 4][flags & 3];
    insist(sizeBytes < 4 || view.getUint32(at, true) <= size, DAMAGED);
    at += sizeBytes;
    for (let isLast = false; !isLast; most += ZSTD_BLOCK_BYTES) {
      const head = view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
      const isOneByteRepeated = (head & 6) === 2;
      at += 3 + (isOneByteRepeated ? 1 : head >> 3);
      isLast = (head & 1) === 1;
    }
    at += flags & 4; // a checksum
  }
  insist(size <= most, DAMAGED);
  return decompressZstd(packed, frames === 1 ? new Uint8Array(size) : undefined);
}
