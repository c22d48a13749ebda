import { clamp } from "../../base";
import { CELLS, cellTray, MOST_TAKEN, ROOM, turnsOf } from "../kernels/cells";
import type { ModelInput } from "../model/model";
import { LARGEST_UNIT, unitCount, writeInput } from "../model/units";

/** Rows are written a tile at a time, which stays in the cache from one column to the next. */
const TILE_FLOATS = 400_000;

/** Fills `units` from `rows` of the values' columns, one row every `pitch`. */
export function writeRows(
  inputs: readonly ModelInput[],
  columns: readonly Float64Array[],
  rows: Int32Array,
  units: Float32Array,
  pitch: number,
): void {
  const tray = cellTray();
  const height = clamp(Math.floor(TILE_FLOATS / pitch), 1, MOST_TAKEN / 32);
  for (const turn of turnsOf(rows, height)) {
    const { first, rows: some } = turn;
    const size = some.length * pitch;
    const tile = new Float32Array(tray.room(4 * size), ROOM, size).fill(0);
    for (let index = 0, start = 0; index < inputs.length; start += unitCount(inputs[index++])) {
      const input = inputs[index];
      const values = columns[index];
      if (input.type !== "category") {
        const { center, scale } = input;
        tray.take(values, turn);
        const to = ROOM + 4 * start;
        if (tray.kernels.scale(CELLS, some.length, center, scale, LARGEST_UNIT, to, 4 * pitch))
          continue;
      }
      // That leaves categories, and the numbers that are missing or absurd.
      for (let at = 0, offset = start; at < some.length; at++, offset += pitch) {
        const isDone = input.type !== "category" && Math.abs(tile[offset]) < LARGEST_UNIT / 2;
        if (!isDone) writeInput(input, values[some[at]], tile, offset);
      }
    }
    units.set(tile, first * pitch);
  }
}
