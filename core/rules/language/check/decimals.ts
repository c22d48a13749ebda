import { decimalOf } from "../../../base";
import type { Expression } from "../checked";
import { DECIMAL, isNumeric, listOf, STRING } from "../types";

/** The digits of a numeral, if a Double would change them. `value` is that Double. */
export function lostDigits(numeral: string, value: number): string | undefined {
  if (numeral.length <= 15 || value === 0) return undefined;
  const exact = decimalOf(numeral);
  return typeof exact === "number" ? undefined : String(exact);
}

/**
 * A number, or a list of them, that meets a Decimal. Its literals keep their digits and its
 * arithmetic becomes exact, so that `net * (1 + 0.19)` is exact inside the brackets too. Integers
 * still divide as Integers.
 */
export function inDecimal(value: Expression): Expression {
  const { type, from, to } = value;
  if (value.kind === "list") {
    const isOfNumbers = type.kind === "list" && isNumeric(type.element);
    return isOfNumbers
      ? { ...value, items: value.items.map(inDecimal), type: listOf(DECIMAL) }
      : value;
  }
  if (type.kind === "decimal" || !isNumeric(type)) return value;
  const exact = { type: DECIMAL, from, to };
  switch (value.kind) {
    case "literal": {
      if (value.digits === undefined) return value;
      // As a literal, it would pass for its nearest number in the static checks and in indexes.
      const digits: Expression = { kind: "literal", value: value.digits, type: STRING, from, to };
      return { kind: "cast", operand: digits, ...exact };
    }
    case "negate":
      return { ...value, operand: inDecimal(value.operand), ...exact };
    case "cast":
      return type.kind === "double" ? { ...value, ...exact } : value;
    case "conditional": {
      const [whenTrue, whenFalse] = [value.whenTrue, value.whenFalse].map(inDecimal);
      return { ...value, whenTrue, whenFalse, ...exact };
    }
    case "arithmetic": {
      const isWholeQuotient = type.kind === "integer" && value.operator === "/";
      if (isWholeQuotient || value.left.type.kind === "date") return value;
      return { ...value, left: inDecimal(value.left), right: inDecimal(value.right), ...exact };
    }
    default:
      return value;
  }
}
