const cell = new Float64Array(1);
const words = new Int32Array(cell.buffer);
const NAN_WORD = 0x7ff8_0000;

/** Spreads each bit of a word over all 32. No two words give the same. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85eb_ca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2_ae35);
  return word ^ (word >>> 16);
}

/** Writes two words for a row's values to `hashes`, from `at` on. Model files hold what it gives. */
export function hashRow(values: Float64Array, hashes: Int32Array, at = 0): void {
  let high = 1;
  let low = 2;
  for (let index = 0; index < values.length; index++) {
    cell[0] = values[index] + 0; // −0 becomes 0
    const isMissing = Number.isNaN(cell[0]);
    high = mix(high ^ (isMissing ? NAN_WORD : words[1]));
    low = mix((low ^ (isMissing ? 0 : words[0])) + high);
    high = (high + low) | 0;
  }
  hashes[at] = high;
  hashes[at + 1] = low;
}

/** Two words for each of `rows`. */
export function hashRows(columns: readonly ArrayLike<number>[], rows: Int32Array): Int32Array {
  const hashes = new Int32Array(2 * rows.length);
  const values = new Float64Array(columns.length);
  for (let at = 0; at < rows.length; at++) {
    for (let index = 0; index < values.length; index++) values[index] = columns[index][rows[at]];
    hashRow(values, hashes, 2 * at);
  }
  return hashes;
}

/** One of `hashes` as a number, for a set or a map. */
export function keyAt(hashes: Int32Array, at: number): number {
  return hashes[2 * at] * 2 ** 21 + (hashes[2 * at + 1] >>> 11);
}

/** For each hash, the position of the first that is equal to it. */
export function firstEqual(hashes: Int32Array): Int32Array {
  const firsts = new Int32Array(hashes.length / 2);
  const slots = new Int32Array(2 ** (33 - Math.clz32(firsts.length))).fill(-1);
  const mask = slots.length - 1;
  for (let at = 0; at < firsts.length; at++) {
    const [high, low] = [hashes[2 * at], hashes[2 * at + 1]];
    let slot = low & mask;
    for (let found; (found = slots[slot]) >= 0; slot = (slot + 1) & mask) {
      if (hashes[2 * found] === high && hashes[2 * found + 1] === low) break;
    }
    if (slots[slot] < 0) slots[slot] = at;
    firsts[at] = slots[slot];
  }
  return firsts;
}

/** For each of `rows`, the position of the first that has the same values in `columns`. */
export function firstAlike(columns: readonly ArrayLike<number>[], rows: Int32Array): Int32Array {
  return firstEqual(hashRows(columns, rows));
}

/** How many entries of `groups`, which are positions, name each position. */
export function groupSizes(groups: Int32Array): Int32Array {
  const sizes = new Int32Array(groups.length);
  for (const first of groups) sizes[first]++;
  return sizes;
}
