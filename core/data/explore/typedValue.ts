import { ReckonError } from "../../base";
import { quantityReader } from "../rawValues";
import type { NumericColumn } from "../table";
import { FIRST_IN_ORDER, parseDate, splitDate } from "../values/dates";

// What is typed or pasted is read as the column's import would have read it.

/** For a column of numbers or dates. A word for missing gives NaN. */
export function parseTyped({ name, type, preparation = {} }: NumericColumn, typed: string): number {
  const text = typed.trim();
  const isDate = type === "date";
  const value = quantityReader(isDate ? "date" : "number", preparation)(text);
  if (value !== undefined) return value;
  const { decimal = ".", dateOrder } = preparation;
  const isOpen = isDate && splitDate(text)?.isOpen;
  const noun = isDate ? "date" : "number";
  const hint = `Write it like ${isDate ? "2024-03-31 or 2024-03-31 14:05" : `12${decimal}5`}.`;
  if (isOpen && dateOrder)
    throw new ReckonError(
      `"${text}" is not a date with the ${FIRST_IN_ORDER[dateOrder]} first, as those of "${name}" are.`,
      { hint },
    );
  if (isOpen && !Number.isNaN(parseDate(text, "dmy")))
    throw new ReckonError(`"${text}" could have the day or the month first.`, { hint });
  throw new ReckonError(`"${text}" is not a ${noun}, and "${name}" holds ${noun}s.`, { hint });
}
