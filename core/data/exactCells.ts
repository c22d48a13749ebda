import { type Decimal, LongDecimal } from "../base";
import { cellAt, digitsAt } from "./columns";
import type { Cell, Column } from "./table";
import { parseDecimal } from "./values/decimals";

/** A cell with every digit that the column has of it. What is no number is as `cellAt` gives it. */
export function decimalAt(column: Column, row: number): Decimal | Cell {
  const cell = cellAt(column, row);
  if (column.type === "text") {
    return (cell === null ? null : parseDecimal(String(cell), column.preparation?.decimal)) ?? cell;
  }
  const digits = digitsAt(column, row);
  return digits ? new LongDecimal(digits) : cell;
}
