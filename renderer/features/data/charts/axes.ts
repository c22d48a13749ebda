import type { LinearScaleOptions, Scale } from "chart.js";
import { formatNumber } from "../../../../core/base/numberText";
import type { ColumnInfo } from "../../../../core/data/table";
import { dateTicks, formatMoment } from "./dateTicks";

const DATE_TICK_WIDTH = 90;

export function formatValue(value: number, { type }: Pick<ColumnInfo, "type">, digits = 6): string {
  return type === "date" && Number.isFinite(value)
    ? formatMoment(value)
    : formatNumber(value, digits);
}

/** An axis for a column's values. Dates get ticks on round times. */
export function axisFor({
  name,
  type,
}: Pick<ColumnInfo, "name" | "type">): Partial<LinearScaleOptions> {
  const title = { display: true, text: name };
  if (type !== "date") {
    const ticks = {
      includeBounds: false,
      maxRotation: 0,
      ...(type === "integer" && { precision: 0 }),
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
