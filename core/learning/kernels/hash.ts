const cell = new Float64Array(1);
const words = new Int32Array(cell.buffer);
const NAN_WORD = 0x7ff8_0000;

/** Spreads each bit of a word over all 32. No two words give the same. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85eb_ca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2_ae35);
  return word ^ (word >>> 16);
}

/** Takes a row's next value into the two words at `at`. Model files hold what it gives. */
export function absorb(hashes: Int32Array, at: number, value: number): void {
  cell[0] = value + 0; // −0 becomes 0
  const isMissing = Number.isNaN(value);
  const high = mix(hashes[at] ^ (isMissing ? NAN_WORD : words[1]));
  const low = mix(((hashes[at + 1] ^ (isMissing ? 0 : words[0])) + high) | 0);
  hashes[at] = high + low;
  hashes[at + 1] = low;
}
