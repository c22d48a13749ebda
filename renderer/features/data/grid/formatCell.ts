import type { Cell, ShownColumn } from "../../../../core/data";

const LONGEST_TEXT = 300;
const SHOWN_DIGITS = 4;

/** For reading. Numbers line up at the column's decimals, unless that would hide a small one. */
export function formatCell(cell: Cell, column: Pick<ShownColumn, "type" | "decimals">): string {
  if (typeof cell !== "number") return editableText(cell, column).slice(0, LONGEST_TEXT);
  const fixed = cell.toFixed(column.decimals);
  if (Math.abs(cell) >= 1e16) return cell.toExponential(SHOWN_DIGITS);
  const isClose = Math.abs(Number(fixed) - cell) <= Math.abs(cell) * 10 ** -SHOWN_DIGITS;
  if (Number(fixed) === cell || (isClose && column.decimals > SHOWN_DIGITS)) return fixed;
  return String(Number(cell.toPrecision(Math.abs(cell) < 1 ? SHOWN_DIGITS : 12)));
}

/** The whole value, as the user would type it. */
export function editableText(
  cell: Cell,
  { type, preparation }: Pick<ShownColumn, "type" | "preparation">,
): string {
  const text = String(cell ?? "");
  if (typeof cell === "number") return text.replace(".", preparation?.decimal ?? ".");
  return type === "date" ? text.replace("T", " ") : text;
}

export const formatRowNumber = new Intl.NumberFormat("en-US").format;
