import { CELLS, cellTray, rowCountOf, type Turn, turnsOf } from "../kernels/cells";
import { valuesAtRanks } from "./ranks";

const MEDIAN_SAMPLE = 10_000;

export interface Spread {
  count: number;
  mean: number;
  deviation: number;
  min: number;
  max: number;
}

/** The spread of the values at `rows` × `step` + `offset`, without missing ones. */
export function spreadOf(values: Float64Array, rows: Int32Array, step = 1, offset = 0): Spread {
  return spreadIn(values, turnsOf(rows), step, offset);
}

export function spreadIn(values: Float64Array, turns: Turn[], step = 1, offset = 0): Spread {
  const tray = cellTray();
  const { kernels } = tray;
  const rowCount = rowCountOf(turns);
  let [count, shares, min, max] = [0, 0, Infinity, -Infinity];
  for (const turn of turns) {
    const taken = tray.takePresent(values, turn, step, offset);
    count += taken;
    shares = kernels.addShares(CELLS, taken, 1 / rowCount, shares); // shares cannot overflow
    min = Math.min(min, kernels.least(CELLS, taken)) + 0; // −0 becomes 0
    max = Math.max(max, kernels.most(CELLS, taken)) + 0;
  }
  if (count === 0) return { count, mean: 0, deviation: 0, min: 0, max: 0 };
  if (min === max) return { count, mean: min, deviation: 0, min, max };
  const mean = shares * (rowCount / count);
  const size = Math.max(-min, max);
  let squares = 0;
  for (const turn of turns) {
    const taken = turns.length > 1 ? tray.takePresent(values, turn, step, offset) : count;
    squares = kernels.addSquares(CELLS, taken, mean, size, squares);
  }
  return { count, mean, deviation: size * Math.sqrt(squares / count), min, max };
}

/** What `medianOf` gives, sooner if it lies from `low` to `high`. */
export function medianNear(values: Float64Array, turns: Turn[], low: number, high: number): number {
  if (rowCountOf(turns) > MEDIAN_SAMPLE) return medianIn(values, turns);
  const tray = cellTray();
  const present = tray.presentAt(values, turns);
  const rank = (present.length >> 1) - tray.kernels.countBelow(CELLS, present.length, low);
  const within = tray.kernels.keepWithin(CELLS, present.length, low, high);
  if (rank < 0 || rank >= within) return medianIn(values, turns);
  return valuesAtRanks(present.subarray(0, within), [rank])[0];
}

/** The median of the values at `rows`, or of an even sample of many. It is 0 if all are missing. */
export function medianOf(values: Float64Array, rows: Int32Array): number {
  return medianIn(values, turnsOf(rows));
}

function medianIn(values: Float64Array, turns: Turn[]): number {
  const present = cellTray().presentAt(values, turns);
  const count = present.length;
  const size = Math.min(count, MEDIAN_SAMPLE);
  for (let index = 0; size < count && index < size; index++) {
    present[index] = present[Math.floor((index * count) / size)];
  }
  return valuesAtRanks(present.subarray(0, size), [size >> 1])[0];
}

const MOST_EXTREMES = 5;
/** At most one value in this many can be called extreme. */
const RARITY = 10;
/** How many times as far from the median as any other value an extreme one lies. */
const GAP = 10;

/**
 * The places, among `places`, of the few values that dwarf all the others, as a total or a slip of
 * the keyboard does. The farthest is first. A long tail has no such gap, and gives none.
 * No value lies farther from the median than `reach`.
 */
export function findExtremes(
  values: Float64Array,
  places: Int32Array,
  median = medianOf(values, places),
  reach = Infinity,
): number[] {
  const farthest: { place: number; distance: number }[] = [];
  let count = 0;
  let least = 0;
  for (let at = 0; at < places.length; at++) {
    const distance = Math.abs(values[places[at]] - median);
    if (!Number.isNaN(distance)) count++;
    if (!(distance > least)) continue;
    let rank = Math.min(farthest.length, MOST_EXTREMES);
    for (; rank > 0 && farthest[rank - 1].distance < distance; rank--)
      farthest[rank] = farthest[rank - 1];
    farthest[rank] = { place: places[at], distance };
    if (farthest.length > MOST_EXTREMES) least = farthest[MOST_EXTREMES].distance;
    if (reach < Infinity && GAP * least >= reach) return [];
  }
  const firstUsual = farthest.findLastIndex(
    ({ distance }, at) =>
      at > 0 && at * RARITY <= count && farthest[at - 1].distance > GAP * distance,
  );
  return farthest.slice(0, Math.max(0, firstUsual)).map(({ place }) => place);
}
