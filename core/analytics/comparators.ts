import { ReckonError } from "../base";

/** A test is `value comparator threshold`. Wherever one is asked for, its name or sign does too. */
export const COMPARATORS = { LT: 0, LE: 1, EQ: 2, GE: 3, GT: 4, NE: 5 } as const;
export type Comparator = (typeof COMPARATORS)[keyof typeof COMPARATORS];

/** Each comparator's sign, by its number. */
const COMPARATOR_SIGNS = ["<", "<=", "==", ">=", ">", "!="] as const;

const { LT, LE, EQ, GE, GT, NE } = COMPARATORS;
const OTHER_SIGNS = [[], ["≤"], ["="], ["≥"], [], ["<>", "≠"]];
const SPELLINGS = Object.entries(COMPARATORS).map(([name, comparator]) => [
  name,
  String(comparator),
  COMPARATOR_SIGNS[comparator],
  ...OTHER_SIGNS[comparator],
]);

/** A comparator by name, number or sign. */
export function toComparator(given: unknown): Comparator {
  const spelling = String(given).trim().toUpperCase();
  const comparator = SPELLINGS.findIndex((spellings) => spellings.includes(spelling));
  if (comparator >= 0) return comparator as Comparator;
  throw new ReckonError(`"${String(given)}" is not a comparator.`, {
    hint: "Use LT, LE, EQ, GE, GT or NE, their numbers 0 to 5, or a sign such as >=.",
  });
}

/** `value comparator threshold`, where values within `tolerance` are equal. NaN never passes. */
export function passes(
  value: number,
  comparator: Comparator,
  threshold: number,
  tolerance = 0,
): boolean {
  if (value === threshold || Math.abs(value - threshold) <= tolerance) {
    return comparator >= LE && comparator <= GE;
  }
  if (value < threshold) return comparator <= LE || comparator === NE;
  return value > threshold && comparator >= GE;
}

/** Passes exactly what `comparator` fails: LT and GE, LE and GT, EQ and NE. */
export function negativeOf(comparator: Comparator): Comparator {
  return [GE, GT, NE, LT, LE, EQ][comparator];
}

/** Faces the other way: LT and GT, LE and GE, EQ and NE. */
export function oppositeOf(comparator: Comparator): Comparator {
  return [GT, GE, NE, LE, LT, EQ][comparator];
}
