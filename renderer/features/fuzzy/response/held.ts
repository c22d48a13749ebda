import type { Variable } from "../../../../core/rules";

export type Held = number | boolean | string | null;

/** Whether a form can give the variable a value. */
export function canHold({ type }: Variable): boolean {
  return ["double", "decimal", "integer", "boolean", "string"].includes(type.kind);
}

/** What an input is held at until the user chooses. */
export function usualValue({ fuzzy, initial, domain, type }: Variable): Held {
  if (initial?.kind === "literal" && initial.value !== null) return initial.value;
  if (fuzzy) return (fuzzy.low + fuzzy.high) / 2;
  if (domain) return domain.kind === "continuous" ? domain.low : domain.values[0];
  return type.kind === "boolean" ? false : type.kind === "string" ? "" : 0;
}
