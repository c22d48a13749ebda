import { countTo } from "../../base";
import { CELLS, cellTray, ROOM, turnsOf, type Values } from "../kernels/cells";
import { absorb } from "../kernels/hash";

const TELLING_COLUMNS = 16;

/** Writes two words for a row's values to `hash`. */
export function hashRow(values: Float64Array, hash: Int32Array): void {
  hash[0] = 1;
  hash[1] = 2;
  for (let index = 0; index < values.length; index++) absorb(hash, 0, values[index]);
}

/** Two words for each of `rows`. */
export function hashRows(columns: readonly Values[], rows: Int32Array): Int32Array {
  const hashes = new Int32Array(2 * rows.length);
  const tray = cellTray();
  for (const turn of turnsOf(rows)) {
    const { first, rows: some } = turn;
    const own = new Int32Array(tray.room(8 * some.length), ROOM, 2 * some.length);
    for (let at = 0; at < own.length; at++) own[at] = 1 + (at & 1);
    for (const column of columns) {
      tray.take(column, turn);
      tray.kernels.absorb(CELLS, some.length, ROOM);
    }
    hashes.set(own, 2 * first);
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
export function firstAlike(columns: readonly Values[], rows: Int32Array): Int32Array {
  if (columns.length <= 4 * TELLING_COLUMNS) return firstEqual(hashRows(columns, rows));
  // A few columns tell most rows of a wide table apart. Only the other rows are read whole.
  const step = Math.floor(columns.length / TELLING_COLUMNS);
  const some = columns.filter((_, index) => index % step === step >> 1);
  const firsts = firstEqual(hashRows(some, rows));
  const sizes = groupSizes(firsts);
  const open = countTo(rows.length).filter((at) => sizes[firsts[at]] > 1);
  const hashes = hashRows(
    columns,
    open.map((at) => rows[at]),
  );
  firstEqual(hashes).forEach((first, at) => (firsts[open[at]] = open[first]));
  return firsts;
}

/** How many entries of `groups`, which are positions, name each position. */
export function groupSizes(groups: Int32Array): Int32Array {
  const sizes = new Int32Array(groups.length);
  for (const first of groups) sizes[first]++;
  return sizes;
}
