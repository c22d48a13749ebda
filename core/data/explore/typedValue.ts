import { ReckonError } from "../../base/errors";
import type { NumericColumn } from "../table";
import { parseDate } from "../values/dates";
import { parseNumber } from "../values/numbers";
import { isMissingWord } from "../values/words";

/** What the user typed for a column of numbers or dates. A word for missing gives NaN. */
export function parseTyped(column: NumericColumn, typed: string): number {
  const text = typed.trim();
  if (isMissingWord(text)) return NaN;
  const isDate = column.type === "date";
  const value = isDate ? parseDate(text, column.preparation?.dateOrder) : typedNumber(text);
  if (Number.isFinite(value)) return value;
  const [noun, example] = isDate ? ["date", "2024-03-31 or 2024-03-31 14:05"] : ["number", "12.5"];
  throw new ReckonError(`"${text}" is not a ${noun}, and "${column.name}" holds ${noun}s.`, {
    hint: `Write it like ${example}.`,
  });
}

/** The grid shows decimal points, so a comma is the mark only where nothing else fits. */
function typedNumber(text: string): number {
  const withPoint = parseNumber(text);
  return Number.isNaN(withPoint) ? parseNumber(text, ",") : withPoint;
}
