import { namesAmount, namesPrice } from "./read/notations";
import type { Column } from "./table";
import { nameTest } from "./values/words";

const namesMoney = nameTest(
  "(?:fee|fare|tax|total|subtotal|charge|premium|discount|refund|deposit|debt|loan|budget|fine|bonus|tip|bill|invoice)(?:e?s)?|net|gross|vat|paid|pay|owed|due|usd|eur|gbp|chf|netto|brutto",
);
const namesOtherUnit = nameTest("mm|cm|km|kg|g|length|depth|weight|mass|count|days|hours|heart");

const MOST_LOOKED_AT = 10_000;

/** Whether a name is that of a sum of money, or of a rate that is applied to one. */
export const namesAnAmount = (name: string): boolean =>
  /\p{Sc}/u.test(name) ||
  ((namesAmount(name) || namesPrice(name) || namesMoney(name)) && !namesOtherUnit(name));

/** Whether a column's numbers are amounts: by its name, its notation, or because they are in cents. */
export function holdsAmounts(column: Column): boolean {
  if (column.type === "text" || column.type === "date") return false;
  if (namesAnAmount(column.name) || column.preparation?.notation === "accounting") return true;
  const known = column.values.slice(0, MOST_LOOKED_AT).filter(Number.isFinite);
  const hasPlaces = (most: number): boolean =>
    known.every((value) => Number(value.toFixed(most)) === value);
  return (
    column.digits !== undefined || (!namesOtherUnit(column.name) && hasPlaces(2) && !hasPlaces(1))
  );
}
