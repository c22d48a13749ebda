import type { Type } from "../language/types";
import { inDomain } from "../runtime/operations/checks";
import { type Json, readAs, toJson } from "../runtime/outside";
import type { SlotInfo } from "../runtime/values";

const BY_TYPE: Partial<Record<Type["kind"], Json>> = {
  boolean: true,
  integer: 1,
  double: 1,
  string: "text",
  date: "2025-01-31",
  list: [],
  series: [],
};

/** A value that a variable or field accepts, for sample code: what the user typed, if that fits. */
export function exampleFor(slot: SlotInfo, typed = ""): Json {
  const { domain, type } = slot;
  try {
    if (typed.trim() !== "") return toJson(inDomain(readAs(typed, slot), slot));
  } catch {
    // A value that does not fit is as good as none.
  }
  if (!domain) return BY_TYPE[type.kind] ?? null;
  return domain.kind === "continuous" ? domain.low : domain.values[0];
}
