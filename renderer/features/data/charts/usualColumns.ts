// The columns that a chart opens on.
import { namesKey, nameTest, type ShownColumn } from "../../../../core/data";
import { holdsNumbers } from "../words";

const namesTime = nameTest(
  "t|time|timestamp|ts|elapsed|epoch|(?:year|month|week|day|hour|minute|second|sec)s?|yr|mnth|hr|weekday|period|zeit|jahr",
);

/** It numbers, names or dates the rows, and measures nothing. */
const isCounter = ({ name, type, trend }: ShownColumn): boolean =>
  type === "integer" && (trend !== undefined || namesKey(name) || namesTime(name));

/** Measurements first, in the table's order. */
export function mostTelling(columns: readonly ShownColumn[]): ShownColumn[] {
  const merit = (column: ShownColumn): number =>
    Number(column.role !== "ignore" && !isCounter(column)) * 4 +
    Number(holdsNumbers(column)) * 2 +
    Number(column.kind === "continuous");
  return columns.toSorted((a, b) => merit(b) - merit(a));
}

/** Dates, preferably in order, or else rising numbers under a name such as `year`. */
export function usualTime(columns: readonly ShownColumn[]): ShownColumn | undefined {
  const rising = columns.filter(({ trend }) => trend === "rising");
  return (
    [...rising, ...columns].find(({ type }) => type === "date") ??
    rising.find(({ name }) => namesTime(name))
  );
}
