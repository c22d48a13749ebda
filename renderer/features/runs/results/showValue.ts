import type { Json } from "../../../../core/rules";

/** In full, but for the noise in a number's last digits. */
export function showValue(value: Json | undefined): string {
  if (value === null || value === undefined) return "unknown";
  if (typeof value === "number" && !Number.isInteger(value)) return `${+value.toPrecision(10)}`;
  if (value === "") return '""';
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}
