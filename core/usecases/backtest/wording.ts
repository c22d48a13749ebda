// A backtest's values as people read them.
import { type Decimal, exactJson, isDecimal, showNumber } from "../../base";
import type { Json } from "../../rules";
import type { Responsible } from "./figures";

/** A decision's name, with all its digits. */
export function labelOf(value: Json): string {
  if (value === null) return "(unknown)";
  if (value === "") return "(empty)";
  return typeof value === "object" ? exactJson(value) : String(value);
}

const LONGEST_LABEL = 120;

/** A value in a table's cell. A Double is rounded. */
export function shownValue(value: Json, isExact: boolean): string {
  const text = typeof value === "number" && !isExact ? showNumber(value) : labelOf(value);
  return text.length > LONGEST_LABEL && !isDecimal(value)
    ? `${text.slice(0, LONGEST_LABEL)}…`
    : text;
}

/** With its thousands grouped. */
export function shownTotal(total: Decimal, isExact: boolean): string {
  const text = isExact ? String(total) : showNumber(Number(total));
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function shownChange(change: Decimal, isExact: boolean): string {
  return `${Number(change) > 0 ? "+" : ""}${shownTotal(change, isExact)}`;
}

export function effectInWords({ kind, effect }: Pick<Responsible, "kind" | "effect">): string {
  if (kind === "variable") return "starts with another value";
  return { started: "now fires", stopped: "no longer fires", changed: "acts differently" }[effect];
}
