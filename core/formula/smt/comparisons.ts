// What comparing an estimated term with a constant says of the terms that it is computed from.
import type { SmtFacts } from "./symbols";
import { allOf, anyOf, FALSE, implication, numeral, TRUE } from "./syntax";
import { type Curve, lastWhere, nextDouble, type SmtTerm } from "./term";

export function comparisonFacts({ estimate, known, value }: SmtTerm, limit: number): SmtFacts {
  const is = (relation: string): string => `(${relation} ${value} ${numeral(limit)})`;
  const { curve, ratio } = estimate!;
  if (curve) {
    const [above, atLeast, below, atMost] = crossings(curve, limit);
    const facts = Object.entries({ ">": above, ">=": atLeast, "<": below, "<=": atMost });
    const sound = implication(
      known,
      allOf(facts.map(([side, where]) => implication(where, is(side)))),
    );
    const isClear = implication(known, anyOf([above, below, allOf([atLeast, atMost])]));
    return { sound, ideal: curve.isLinear ? TRUE : allOf([sound, isClear]) };
  }
  const [dividend, divisor] = ratio!.map((term) => term.value);
  const quotientIs = (side: ">" | "<", bound: number): string => {
    const product = `(* ${numeral(bound)} ${divisor})`;
    return `(ite (> ${divisor} 0) (${side} ${dividend} ${product}) (${side} ${product} ${dividend}))`;
  };
  const ideal = allOf(
    (["<", ">"] as const).map((side) => `(= ${is(side)} ${quotientIs(side, limit)})`),
  );
  const slack = Math.abs(limit) * 2e-15 + 1e-29;
  const sound = allOf([
    Number.isFinite(limit + slack) ? implication(quotientIs(">", limit + slack), is(">")) : TRUE,
    Number.isFinite(limit - slack) ? implication(quotientIs("<", limit - slack), is("<")) : TRUE,
  ]);
  return {
    ideal: implication(known, ideal),
    sound: implication(allOf([known, estimate!.errorHolds ?? TRUE]), sound),
  };
}

/** Finds by bisection where the curve is surely above the limit, at least it, below, and at most. */
function crossings(curve: Curve, limit: number): string[] {
  const { of, direction } = curve;
  const ends = [Math.max(of.low, -Number.MAX_VALUE), Math.min(of.high, Number.MAX_VALUE)];
  return [1, -1].flatMap((side) =>
    [true, false].map((isStrict) => {
      const outward = side * direction;
      const [from, to] = outward > 0 ? [ends[1], ends[0]] : ends;
      const edge = lastWhere(from, to, (x) => {
        const bound = side * curve.at(x, -side);
        return isStrict ? bound > side * limit : bound >= side * limit;
      });
      if (edge === null || edge === to) return edge === null ? FALSE : TRUE;
      // A Double that is past the edge's neighbour has reached the edge.
      return `(${outward > 0 ? ">" : "<"} ${of.value} ${numeral(nextDouble(edge, -outward))})`;
    }),
  );
}
