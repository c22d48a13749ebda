import type { Expression, Ruleset } from "../../language/checked";
import { COMPARISONS } from "../../language/logic";
import { patternOf } from "../../language/walk";
import { Reads } from "../patterns/compile/reads";
import type { SelectorNames } from "../patterns/compile/testCode";

/** A comparison that a test implies, of something of the fact alone with something not of it. */
interface Bound {
  own: Expression;
  other: Expression;
  /** Added to `other`, with this sign. */
  gap?: { size: Expression; sign: number };
  isStrict: boolean;
  isBelow: boolean;
}

export interface Bounds {
  /** `own <= other`, and `own >= other`. */
  below?: Bound;
  above?: Bound;
  /** Those of the tests that hold on one unbroken range of the bounds' `own`, if that is one value. */
  unbroken: Expression[];
}

const ORDERS = new Map([
  ["integer", "number"],
  ["double", "number"],
  ["decimal", "number"],
  ["date", "date"],
  ["string", "string"],
]);

/** The comparisons by which a selector's facts are searched: if possible, two about one value. */
export function boundsOf(
  join: readonly Expression[],
  bindings: SelectorNames,
  at: number,
  ruleset: Ruleset,
): Bounds {
  const { local } = patternOf(bindings.selectors[at]);
  const reads = (part: Expression): Reads => new Reads([part], bindings, ruleset);
  const shared = (a: Bound, b: Bound): number =>
    (["own", "other"] as const).filter(
      (side) => bindings.signature(a[side], at) === bindings.signature(b[side], at),
    ).length;

  const ownFirst = ({ left, right }: Record<"left" | "right", Expression>): Expression[] =>
    bindings.mentioned([left]).includes(local) ? [left, right] : [right, left];
  const isApart = (other: Expression): boolean =>
    !bindings.mentioned([other]).includes(local) && reads(other).lists.size === 0;
  const isUsable = ({ own, other }: Bound): boolean =>
    bindings.mentioned([own]).join() === String(local) &&
    (ORDERS.get(own.type.kind) ?? "") === ORDERS.get(other.type.kind) &&
    !reads(own).hasSurroundings;

  function implied(test: Expression): Bound[] {
    if (test.kind === "and") return test.operands.flatMap(implied);
    if (test.kind === "or") return test.operands.map(implied).reduce(common);
    const compare = test.kind === "not" ? test.operand : test;
    if (compare.kind !== "compare") return [];
    const operator = compare === test ? compare.operator : COMPARISONS[compare.operator].negated;
    if (operator === "!=") return [];
    const [own, other] = ownFirst(compare);
    if (!isApart(other)) return [];
    const isLeft = own === compare.left;
    const sides = operator === "==" ? [true, false] : [operator.startsWith("<") === isLeft];
    const isStrict = operator.length === 1;
    return sides
      .flatMap((isBelow): Bound[] => [
        { own, other, isBelow, isStrict },
        ...ofGap(own, other, isBelow),
      ])
      .filter(isUsable);
  }

  /** What follows from `a - b <= size`, `a - b >= size` or `abs(a - b) <= size`. */
  function ofGap(whole: Expression, size: Expression, isAtMost: boolean): Bound[] {
    const isAbs = isAtMost && whole.kind === "builtin" && ["abs", "Decimal.abs"].includes(whole.id);
    const difference = isAbs ? whole.arguments[0] : whole;
    if (difference.kind !== "arithmetic" || difference.operator !== "-") return [];
    if (ORDERS.get(size.type.kind) !== "number") return [];
    const [own, other] = ownFirst(difference);
    if (!isApart(other)) return [];
    return (isAbs ? [1, -1] : [own === difference.left ? 1 : -1]).map((sign) => ({
      own,
      other,
      gap: { size, sign },
      isBelow: sign > 0 === isAtMost,
      isStrict: false,
    }));
  }

  const common = (some: Bound[], others: Bound[]): Bound[] =>
    some.flatMap((a) => {
      const b = others.find((each) => each.isBelow === a.isBelow && shared(a, each) === 2);
      return b && !a.gap && !b.gap ? [{ ...a, isStrict: a.isStrict && b.isStrict }] : [];
    });

  // An equality that always has to hold is hashed.
  const unequal = join.filter((test) => test.kind !== "compare" || test.operator !== "==");
  const all = unequal.flatMap(implied);
  const belows = all.filter(({ isBelow }) => isBelow);
  const aboves = all.filter(({ isBelow }) => !isBelow);
  const pairs = belows.flatMap((below) =>
    aboves.filter((above) => shared(below, above) > 0).map((above) => ({ below, above })),
  );
  const { below, above } = pairs.at(0) ?? { below: belows.at(0), above: aboves.at(0) };
  const owns = new Set(
    [below, above].flatMap((bound) => (bound ? bindings.signature(bound.own, at) : [])),
  );
  // `abs(b - a) == 4` implies bounds, but holds only at their two ends.
  const unbroken = unequal.filter(
    (test) =>
      owns.size === 1 &&
      test.kind === "compare" &&
      implied(test).some(({ own }) => owns.has(bindings.signature(own, at))),
  );
  return { below, above, unbroken };
}
