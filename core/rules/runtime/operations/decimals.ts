import { type Decimal, minus, negated, over, placed, plus, rest, times } from "../../../base";
import { fail } from "../errors";

type Known = Decimal | null;

function operation(compute: (a: Decimal, b: Decimal) => Decimal, divides = false) {
  return (a: Known, b: Known, line: number): Known => {
    if (a === null || b === null) return null;
    if (divides && b === 0) fail("Division by zero.", line, "Test the divisor first.");
    try {
      return compute(a, b);
    } catch (error) {
      throw placed(error, { line });
    }
  };
}

export const addDecimals = operation(plus);
export const subtractDecimals = operation(minus);
export const multiplyDecimals = operation(times);
export const divideDecimals = operation(over, true);
export const remainderDecimals = operation(rest, true);

export const negateDecimal = (a: Known): Known => (a === null ? null : negated(a));
