/** What the code that `compileProcedure` generates runs on. */
import { attempt, callGoal, lookUp, postpone, procedureNamed } from "./calls";
import { Decoder, type Encoded } from "./encoding";
import { evaluate, findOperation } from "./evaluate";
import { running } from "./instructions";
import { add, modulo, multiply, quotient, subtract } from "./numbers";
import { branch, checkDepth, Choice, cutTo, expecting, Frame, NO_SLOTS } from "./stacks";
import { Compound, type Numeric, resolve, type Term, Variable } from "./terms";
import { compareNumbers } from "./walk";

export const KIT = {
  ...{ Choice, Compound, Frame, NO_SLOTS, Variable },
  ...{ attempt, branch, callGoal, checkDepth, cutTo, expecting, findOperation },
  ...{ lookUp, postpone, procedureNamed, resolve, running },
  decode: (tokens: Encoded): Term => new Decoder().decode(tokens),
  /** Takes the arguments in the order in which they are built. */
  triple: (name: string, a: Term, b: Term, c: Term): Term => new Compound(name, c, a, b),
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
  times(a: Numeric, b: Numeric): Numeric {
    const isSmall = typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b);
    return isSmall ? a * b + 0 : multiply(a, b);
  },
  modulo(a: Numeric, b: Numeric): Numeric {
    return typeof a === "number" && typeof b === "number" && a >= 0 && b > 0 ? a % b : modulo(a, b);
  },
  quotient(a: Numeric, b: Numeric): Numeric {
    const isPlain = typeof a === "number" && typeof b === "number" && a >= 0 && b > 0;
    return isPlain ? (a - (a % b)) / b : quotient(a, b);
  },
  order(a: Numeric, b: Numeric): number {
    return typeof a === "number" && typeof b === "number" ? a - b : compareNumbers(a, b);
  },
};
