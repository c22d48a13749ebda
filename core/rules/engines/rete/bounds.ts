import type { Expression, Ruleset } from "../../language/checked";
import { patternOf } from "../../language/walk";
import { Reads } from "../patterns/compile/reads";
import type { SelectorNames } from "../patterns/compile/testCode";

/** A comparison that a test implies, of something of the fact alone with something not of it. */
interface Bound {
  own: Expression;
  other: Expression;
  isStrict: boolean;
  isBelow: boolean;
}

export interface Bounds {
  /** `own <= other`, and `own >= other`. */
  below?: Bound;
  above?: Bound;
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

  function implied(test: Expression): Bound[] {
    if (test.kind === "and") return test.operands.flatMap(implied);
    if (test.kind === "or") return test.operands.map(implied).reduce(common);
    if (test.kind !== "compare" || test.operator === "!=") return [];
    const { left, right, operator } = test;
    const isLeft = bindings.mentioned([left]).includes(local);
    const [own, other] = isLeft ? [left, right] : [right, left];
    const isApart =
      bindings.mentioned([own]).join() === String(local) &&
      !bindings.mentioned([other]).includes(local);
    const isOrdered = (ORDERS.get(own.type.kind) ?? "") === ORDERS.get(other.type.kind);
    if (!isApart || !isOrdered || reads(own).hasSurroundings || reads(other).lists.size > 0)
      return [];
    const sides = operator === "==" ? [true, false] : [operator.startsWith("<") === isLeft];
    return sides.map((isBelow) => ({ own, other, isBelow, isStrict: operator.length === 1 }));
  }

  const common = (some: Bound[], others: Bound[]): Bound[] =>
    some.flatMap((a) => {
      const b = others.find((each) => each.isBelow === a.isBelow && shared(a, each) === 2);
      return b ? [{ ...a, isStrict: a.isStrict && b.isStrict }] : [];
    });

  // An equality that always has to hold is hashed.
  const all = join
    .filter((test) => test.kind !== "compare" || test.operator !== "==")
    .flatMap(implied);
  const belows = all.filter(({ isBelow }) => isBelow);
  const aboves = all.filter(({ isBelow }) => !isBelow);
  for (const below of belows) {
    const above = aboves.find((each) => shared(below, each) > 0);
    if (above) return { below, above };
  }
  return { below: belows.at(0), above: aboves.at(0) };
}
