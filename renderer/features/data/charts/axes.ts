import type { LinearScaleOptions, Scale } from "chart.js";
import { utcTicks } from "d3-time";
import { showNumber } from "../../../../core/base";
import type { ColumnInfo } from "../../../../core/data";
import { withOwnMark } from "../grid/formatCell";

const DATE_TICK_WIDTH = 90;
const DAY = 86_400_000;

/** Dates are wall-clock times, held as UTC. */
export function formatMoment(milliseconds: number): string {
  const text = new Date(Math.round(milliseconds)).toISOString();
  return text.replace(/(T00:00)?(:00)?\.000Z$|Z$/, "").replace("T", " ");
}

/** At most about `most` round times, each with the lines of its label. */
export function dateTicks(from: number, to: number, most: number): Map<number, string[]> {
  const times = utcTicks(new Date(from), new Date(to), 0.7 * most).map(Number);
  const step = times.length > 1 ? times[1] - times[0] : to - from;
  const dayOf = (time: number): string => new Date(time).toISOString().split("T")[0];
  const label = (time: number, at: number): string[] => {
    const [day, clock] = new Date(time).toISOString().split("T");
    if (step >= DAY)
      return [day.slice(0, step >= 365 * DAY ? -6 : step >= 28 * DAY ? -3 : undefined)];
    const shown = clock.slice(0, step < 1000 ? 12 : step < 60_000 ? 8 : 5);
    return [shown, at > 0 && day === dayOf(times[at - 1]) ? "" : day];
  };
  return new Map(times.map((time, at) => [time, label(time, at)]));
}

type Charted = Pick<ColumnInfo, "name" | "type" | "preparation">;

/** As the grid would show it. */
export function formatValue(value: number, column: Charted): string {
  if (Number.isNaN(value)) return "–";
  return column.type === "date" ? formatMoment(value) : withOwnMark(showNumber(value), column);
}

/** An axis for a column's values. Dates get ticks on round times. */
export function axisFor(column: Charted): Partial<LinearScaleOptions> {
  const { name, type, preparation } = column;
  const title = { display: true, text: name };
  if (type !== "date") {
    const ticks = {
      includeBounds: false,
      maxRotation: 0,
      ...(type === "integer" && { precision: 0 }),
      ...(preparation?.decimal === "," && {
        callback: (value: number) => formatValue(value, column),
      }),
    };
    return { type: "linear", title, ticks } as object;
  }
  let labels = new Map<number, string[]>();
  const afterBuildTicks = (axis: Scale): void => {
    const room = axis.isHorizontal() ? axis.chart.width : axis.chart.height;
    labels = dateTicks(axis.min, axis.max, Math.max(2, room / DATE_TICK_WIDTH));
    axis.ticks = [...labels.keys()].map((value) => ({ value }));
  };
  const ticks = { callback: (value: number) => labels.get(value), maxRotation: 0, autoSkip: false };
  return { type: "linear", bounds: "data", title, afterBuildTicks, ticks } as object;
}
