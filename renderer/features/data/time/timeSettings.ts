import * as z from "zod/mini";
import type { WindowTestSettings } from "../../../../core/formula";

/** Seconds in each unit of a window on dates. */
const UNITS = { s: 1, m: 60, h: 3600, d: 86_400 };
export type Unit = keyof typeof UNITS;

/** An empty field is "". */
const amount = z.union([z.number(), z.literal("")]);
const comparator = z.enum(["LT", "LE", "EQ", "GE", "GT", "NE"]);

const testSchema = z.object({
  column: z.string(),
  test: z.enum(["value", "mean", "slope", "monotonic", "transition"]),
  compare: comparator,
  threshold: amount,
  window: amount,
  /** Of the window, and what a slope is per. Only dates have units. */
  unit: z.enum(["s", "m", "h", "d"]),
  lower: z.optional(z.object({ compare: comparator, threshold: amount })),
  absolute: z.boolean(),
  allowResets: z.boolean(),
});
export type TestForm = z.output<typeof testSchema>;

const settingsSchema = z.object({
  /** Empty for the row number. Absent until the user has chosen. */
  time: z.optional(z.string()),
  combine: z.enum(["union", "intersection"]),
  ends: z.boolean(),
  tests: z.array(testSchema),
});
export type TimeSettings = z.output<typeof settingsSchema>;

export function parseTimeSettings(stored: unknown): TimeSettings {
  return settingsSchema.safeParse(stored).data ?? { combine: "union", ends: false, tests: [] };
}

/** The test that a form states, or undefined while a field that it needs is empty. */
export function testOf(
  form: TestForm,
  onDates: boolean,
): (WindowTestSettings & { column: string }) | undefined {
  const { column, test, compare, threshold, unit, lower, absolute, allowResets } = form;
  if (form.window === "") return undefined;
  const common = { column, test, compare, window: onDates ? `${form.window}${unit}` : form.window };
  if (test === "monotonic") return { ...common, allowResets };
  if (threshold === "") return undefined;
  if (test === "slope")
    return { ...common, absolute, threshold: onDates ? `${threshold}/${unit}` : threshold };
  if (test !== "mean" || !lower) return { ...common, threshold };
  if (lower.threshold === "") return undefined;
  return { ...common, threshold, lower: { compare: lower.compare, threshold: lower.threshold } };
}

/** A window of a few readings or a two-hundredth of the whole. On dates, `span` is in seconds. */
export function usualWindow(
  span: number,
  count: number,
  onDates: boolean,
): { window: number; unit: Unit } {
  const size = Math.max(span / 200, (2 * span) / Math.max(1, count - 1));
  const unit = (onDates && (["d", "h", "m"] as const).find((each) => UNITS[each] <= size)) || "s";
  return { window: Number((size / UNITS[unit]).toPrecision(1)), unit };
}

/** Round ends and a round step for a slider that covers `min` to `max`. */
export function sliderRange(min: number, max: number): { min: number; max: number; step: number } {
  const step = 10 ** Math.floor(Math.log10((max - min || 1) / 100));
  const tidy = (steps: number): number => Number((steps * step).toPrecision(15));
  return { min: tidy(Math.floor(min / step)), max: tidy(Math.ceil(max / step)), step: tidy(1) };
}

/** The wanted times, moved inside the whole and not needlessly narrow. Undefined for the whole. */
export function zoomWithin(
  from: number,
  to: number,
  { min, max, count }: { min: number; max: number; count: number },
): { from: number; to: number } | undefined {
  const span = Math.max(to - from, (max - min) / Math.max(count, 1000));
  if (span >= max - min) return undefined;
  const start = Math.max(min, Math.min((from + to - span) / 2, max - span));
  return { from: start, to: start + span };
}
