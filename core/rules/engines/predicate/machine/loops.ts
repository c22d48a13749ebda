/** What the generated code of a loop runs on. See `compileLoop`. */
import type { Bindings } from "./bindings";
import { evaluate, findOperation } from "./evaluate";
import { add, subtract } from "./numbers";
import type { Slots } from "./patterns";
import { Compound, Float, type Numeric, resolve, type Term, Text } from "./terms";
import { compareNumbers } from "./walk";

/**
 * Takes a call through at most `most` turns of one clause, and leaves the arguments of the next
 * call in `args`. Returns the number of turns, or its bitwise complement if the next turn failed.
 */
export type Loop = (args: Slots, bindings: Bindings, most: number) => number;

export const LOOP_KIT = {
  Compound,
  Float,
  Text,
  findOperation,
  value(given: Term): Numeric {
    const term = resolve(given);
    return typeof term === "number" ? term : evaluate(term);
  },
  plus(a: Numeric, b: Numeric): Numeric {
    const isSmall = typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b);
    return isSmall ? a + b : add(a, b);
  },
  minus(a: Numeric, b: Numeric): Numeric {
    const isSmall = typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b);
    return isSmall ? a - b : subtract(a, b);
  },
  order(a: Numeric, b: Numeric): number {
    return typeof a === "number" && typeof b === "number" ? a - b : compareNumbers(a, b);
  },
};
