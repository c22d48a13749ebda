import { showNumber } from "../../base";
import { cellAt, infoOf } from "../columns";
import type { Cell, Column, ColumnInfo, Table } from "../table";
import type { Area } from "./querySchema";

const SAMPLED_ROWS = 60;
const SAMPLED_CELLS = 100_000;

/** A column, with what a grid needs to lay it out. */
export interface ShownColumn extends ColumnInfo {
  /** About how long its values are when written. */
  characters: number;
  /** How many decimals line its numbers up. */
  decimals: number;
  /** The sampled values only go one way, as times and row counters do. */
  trend?: "rising" | "falling";
}

/** Some of the cells that show. */
export interface Page {
  /** How many rows show in all. */
  total: number;
  top: number;
  /** The table's own numbers of the rows from `top` on. */
  rows: number[];
  columns: { name: string; cells: Cell[] }[];
}

export function pageOf(table: Table, order: Int32Array, area: Area): Page {
  const rows = Array.from(order.subarray(area.top, area.bottom));
  const columns = table.columns
    .slice(area.left, area.right)
    .map((column) => ({ name: column.name, cells: rows.map((row) => cellAt(column, row)) }));
  return { total: order.length, top: area.top, rows, columns };
}

export function shownColumns({ columns, rowCount }: Table): ShownColumn[] {
  const count = Math.min(rowCount, SAMPLED_ROWS, Math.ceil(SAMPLED_CELLS / columns.length));
  const step = (rowCount - 1) / Math.max(1, count - 1);
  const rows = Array.from({ length: count }, (_, index) => Math.round(index * step));
  return columns.map((column) => ({
    ...infoOf(column),
    ...measure(column, rows),
    ...(column.type !== "text" && trendOf(rows.map((row) => column.values[row]))),
  }));
}

function measure(column: Column, rows: number[]): { characters: number; decimals: number } {
  const texts = rows
    .map((row) => cellAt(column, row) ?? "")
    .map((cell) => (typeof cell === "number" ? showNumber(cell) : cell));
  const longest = (parts: string[]): number => Math.max(0, ...parts.map((part) => part.length));
  if (column.type !== "number") return { characters: longest(texts), decimals: 0 };
  const parts = texts.map((text) => text.split("."));
  const decimals = longest(parts.map((part) => part[1] ?? ""));
  return { characters: longest(parts.map((part) => part[0])) + 1 + decimals, decimals };
}

function trendOf(sample: number[]): Pick<ShownColumn, "trend"> {
  const values = sample.filter((value) => !Number.isNaN(value));
  const signs = new Set(values.slice(1).map((value, at) => Math.sign(value - values[at])));
  if (signs.has(1) === signs.has(-1)) return {};
  return { trend: signs.has(1) ? "rising" : "falling" };
}
