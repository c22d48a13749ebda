import { showNumber } from "../../../../core/base";
import type { Cell, ColumnInfo, ShownColumn } from "../../../../core/data";

const LONGEST_TEXT = 300;

type Written = Pick<ColumnInfo, "type" | "preparation">;

/** A number shows the decimal mark that typing into its column takes. */
export const withOwnMark = (number: string, { preparation }: Written): string =>
  number.replace(".", preparation?.decimal ?? ".");

/** For reading. */
export function formatCell(cell: Cell, column: Written & Pick<ShownColumn, "decimals">): string {
  return typeof cell === "number"
    ? withOwnMark(showNumber(cell, column.decimals), column)
    : editableText(cell, column).slice(0, LONGEST_TEXT);
}

/** The whole value, as the user would type it. */
export function editableText(cell: Cell, column: Written): string {
  const text = String(cell ?? "");
  if (typeof cell === "number") return withOwnMark(text, column);
  return column.type === "date" ? text.replace("T", " ") : text;
}

export const formatRowNumber = new Intl.NumberFormat("en-US").format;
