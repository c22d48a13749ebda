// The values that sorting would put at a few places, without sorting.
import { cellTray, ROOM } from "../kernels/cells";

const SIZES_BYTES = 8192;

/** `ranks` ascend, and count from 0. No value may be NaN. No values give 0. */
export function valuesAtRanks(values: Float64Array, ranks: readonly number[]): number[] {
  const tray = cellTray();
  const { length } = values;
  if (length === 0) return ranks.map(() => 0);
  const placesAt = ROOM + SIZES_BYTES;
  const start = placesAt + 8 * ranks.length;
  const memory = tray.room(start - ROOM + 8 * length);
  const [cells, places] = [
    new Float64Array(memory, start, length),
    new Int32Array(memory, placesAt, ranks.length),
  ];
  cells.set(values);
  places.set(ranks);
  tray.kernels.settleRanks(start, length, placesAt, ranks.length, ROOM);
  return ranks.map((_, at) => cells[places[at]]);
}
