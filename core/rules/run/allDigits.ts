import { LongDecimal, showNumber } from "../../base";
import type { Ruleset } from "../language/checked";
import type { Type } from "../language/types";
import type { Json } from "../runtime/outside";

/** A result for showing, and only for that: a Decimal that `showNumber` would round is made proof against it. */
export function withAllDigits(value: Json, type: Type, ruleset: Pick<Ruleset, "classes">): Json {
  if (typeof value === "number") {
    const isRounded = type.kind === "decimal" && Number(showNumber(value)) !== value;
    return isRounded ? new LongDecimal(String(value)) : value;
  }
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value))
    return type.kind === "list"
      ? value.map((item) => withAllDigits(item, type.element, ruleset))
      : value;
  if (type.kind !== "class") return value;
  return fieldsWithAllDigits(value, ruleset.classes[type.index].fields, ruleset);
}

/** The same for an object that has these fields or variables. */
export function fieldsWithAllDigits(
  object: Json,
  fields: readonly { name: string; type: Type }[],
  ruleset: Pick<Ruleset, "classes">,
): Record<string, Json> {
  const parts = object as Record<string, Json>;
  return Object.fromEntries(
    fields.map(({ name, type }) => [name, withAllDigits(parts[name], type, ruleset)]),
  );
}
