import { boundsOf, byteAt, QUOTE, SPACE, VALUES } from "./layout";
import {
  countShape,
  NOT_PLAIN,
  readDate,
  readNumber,
  readRun,
  takeCounts,
  UNUSUAL,
} from "./values";

export * from "./layout";
export { prepare } from "./values";
export { skipOrdinary, split } from "./split";
export { entryCount, filled, makeRoom, newsCount, otherCount, readWords, used } from "./words";

declare function readUnusual(start: u32, end: u32, row: u32): i32;
declare function isExcepted(value: f64): bool;

const ZERO: u32 = 48;
const POINT: u32 = 46;
const ZULU: u32 = 90;
/** Higher powers of ten are not exact. */
const MOST_PLACES: u32 = 22;
/** What a column is read as, by the first letter of `Shortcut.reads`. */
const DATES: u32 = 100;

export let converted = 0;
export let marked = 0;
export let ambiguous = 0;
export let zoned = false;

/** Does what `readColumn` in byteBlock.ts does for values, and leaves NaN in the other rows. */
export function readValues(
  rowCount: u32,
  field: u32,
  reads: u32,
  longest: u32,
  hasExceptions: bool,
): void {
  zoned = false;
  let mayBeVersions = reads === POINT;
  let mayRun = false;
  for (let row: u32 = 0; row < rowCount; row++) {
    if (mayRun)
      row = readRun(row, rowCount, field, reads, longest, mayBeVersions ? 1 : MOST_PLACES);
    if (row === rowCount) break;
    const bounds = boundsOf(row, field);
    let from = <u32>bounds;
    let to = <u32>(bounds >> 32);
    if (byteAt(from) <= QUOTE) {
      while (from < to && byteAt(from) === SPACE) from++;
      if (to - from > 2 && byteAt(from) === QUOTE && byteAt(to - 1) === QUOTE) {
        from++;
        to--;
      }
    }
    while (to > from && byteAt(to - 1) === SPACE) to--;
    let shape = NOT_PLAIN;
    if (to > from && to - from <= longest)
      shape =
        reads === DATES ? readDate(from, to, row) : readNumber(from, to, reads, MOST_PLACES, row);
    mayRun = reads !== DATES && !hasExceptions && shape !== UNUSUAL;
    if (shape === UNUSUAL) shape = byteAt(from) > ZERO + 9 ? NOT_PLAIN : readUnusual(from, to, row);
    if (mayBeVersions && shape > 0 && byteAt(to - 2) !== POINT) {
      const hasTwoPlaces = to >= 3 && byteAt(to - 3) === POINT;
      if (hasTwoPlaces && byteAt(to - 1) === ZERO) shape = NOT_PLAIN;
      mayBeVersions = hasTwoPlaces && byteAt(to - 2) - ZERO - 1 < 3;
    }
    if (shape === NOT_PLAIN || (hasExceptions && isExcepted(load<f64>(8 * row, VALUES)))) {
      store<f64>(8 * row, NaN, VALUES);
      continue;
    }
    if (reads === DATES && byteAt(to - 1) === ZULU) zoned = true;
    countShape(shape);
  }
  const counts = takeCounts();
  converted = (<i32>counts) & 0x1fffff;
  marked = (<i32>(counts >> 21)) & 0x1fffff;
  ambiguous = <i32>(counts >> 42);
}
