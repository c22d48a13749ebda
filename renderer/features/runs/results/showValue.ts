import { showJson, showNumber } from "../../../../core/base";
import type { Json } from "../../../../core/rules";

export function showValue(value: Json | undefined): string {
  if (value === null || value === undefined) return "unknown";
  if (typeof value === "number") return showNumber(value);
  if (value === "") return '""';
  return typeof value === "object" ? showJson(value) : String(value);
}
