import { ReckonError } from "../base/errors";
import type { Column, NumericColumn, Table, TextColumn } from "../data/table";
import { hasTimeOfDay, parseTimeOfDay } from "../data/values/dates";
import { quoted } from "../data/values/words";

// Many loggers write the day in one column and the time in the next.

/** The days of one column at the times of another. */
export function addTimeOfDay(days: Column, times: Column): NumericColumn {
  if (days.type !== "date" || hasTimeOfDay(days.values)) {
    throw new ReckonError(
      `A time of day can be added only to days, which ${quoted(days.name)} does not hold.`,
    );
  }
  const hint = "Choose a column of times such as 14:05.";
  if (times.type !== "text")
    throw new ReckonError(`${quoted(times.name)} holds no times of day.`, { hint });
  const offsets = times.dictionary.map(parseTimeOfDay);
  const row = times.codes.findIndex((code) => Number.isNaN(offsets[code]));
  if (row >= 0) {
    const word = quoted(times.dictionary[times.codes[row]]);
    throw new ReckonError(`${word} in ${quoted(times.name)} is not a time of day.`, { row, hint });
  }
  const values = days.values.map((day, at) => day + (offsets[times.codes[at]] ?? NaN));
  return { name: days.name, type: "date", kind: "continuous", role: "ignore", values };
}

/** A column that looks like the times of day that `days` lacks. */
export function timesOfDayFor(days: Column, { columns }: Table): Column | undefined {
  if (days.type !== "date" || hasTimeOfDay(days.values)) return undefined;
  const holdsTimes = ({ dictionary }: TextColumn): boolean =>
    dictionary.length > 1 && dictionary.every((word) => !Number.isNaN(parseTimeOfDay(word)));
  return columns.find((column) => column.type === "text" && holdsTimes(column));
}
