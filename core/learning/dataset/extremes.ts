import { medianOf } from "./spread";

const MOST_EXTREMES = 5;
/** At most one value in this many can be called extreme. */
const RARITY = 10;
/** How many times as far from the median as any other value an extreme one lies. */
const GAP = 10;

/**
 * The places, among `places`, of the few values that dwarf all the others, as a total or a slip of
 * the keyboard does. The farthest is first. A long tail has no such gap, and gives none.
 */
export function findExtremes(
  values: Float64Array,
  places: Int32Array,
  median = medianOf(values, places),
): number[] {
  const farthest: { place: number; distance: number }[] = [];
  let [count, least] = [0, 0];
  for (let at = 0; at < places.length; at++) {
    const distance = Math.abs(values[places[at]] - median);
    if (!Number.isNaN(distance)) count++;
    if (!(distance > least)) continue;
    farthest.push({ place: places[at], distance });
    farthest.sort((a, b) => b.distance - a.distance).splice(MOST_EXTREMES + 1);
    least = farthest[MOST_EXTREMES]?.distance ?? 0;
  }
  const firstUsual = farthest.findLastIndex(
    ({ distance }, at) =>
      at > 0 && at * RARITY <= count && farthest[at - 1].distance > GAP * distance,
  );
  return farthest.slice(0, Math.max(0, firstUsual)).map(({ place }) => place);
}
