// A linear model or a set of trees in SMT: an exact sum, from which the real one differs by rounding.
import { type Piece, simplified, type WeightedPiece } from "./pieces";
import { allOf, anyOf, FALSE, ite, negation, numeral, TRUE, within } from "./syntax";
import type { SmtTerm } from "./term";
import type { SmtWriter } from "./writer";

interface Part {
  value: string;
  low: number;
  high: number;
  /** The largest number on the way to it. */
  size: number;
}

/** A sum with more open choices is only bounded, because Z3 would not finish. */
const MOST_CHOICES = 1500;
/** Z3 is faster with short fractions. */
const PLACES = 9;
const LARGE = 1e5;

/** A sum that is computed in Doubles is within `error` of `term`, or without `isStated` of its bounds. */
export function sumOf(
  smt: SmtWriter,
  all: readonly WeightedPiece[],
  inputs: readonly SmtTerm[],
): { term: SmtTerm; error: number; isStated: boolean } {
  const { pieces, hidden } = simplified(all, (at) => inputs[at].constant as number | undefined);
  let choices = 0;
  /** Of the lines that can grow large, whose rounding is then told by their values. */
  const sizes: string[] = [];
  const fixed = (value: number): Part => ({
    value: numeral(Number(value.toFixed(PLACES))),
    low: value,
    high: value,
    size: Math.abs(value),
  });

  function choose(test: string, yes: () => Part, no: () => Part): Part {
    if (test === TRUE || test === FALSE) return test === TRUE ? yes() : no();
    const [x, y] = [yes(), no()];
    return {
      value: ++choices > MOST_CHOICES ? "0" : ite(test, x.value, y.value),
      low: Math.min(x.low, y.low),
      high: Math.max(x.high, y.high),
      size: Math.max(x.size, y.size),
    };
  }

  function partOf(piece: Piece, weight: number): Part {
    if (typeof piece === "number") return fixed(weight * piece);
    const x = inputs[piece.input];
    if ("table" in piece) {
      const { table } = piece;
      return table.slice(0, -1).reduce(
        (rest, value, at) =>
          choose(
            smt.is(x, at),
            () => fixed(weight * value),
            () => rest,
          ),
        fixed(weight * table.at(-1)!),
      );
    }
    if ("cut" in piece) {
      const { cut, gapsGoLeft, left, right } = piece;
      const isLeft =
        typeof cut === "number"
          ? smt.numbers.compare("<=", x, smt.constant(cut))
          : anyOf(cut.map((member) => smt.equal(x, smt.constant(member))));
      const test = gapsGoLeft ? anyOf([negation(x.known), isLeft]) : allOf([x.known, isLeft]);
      return choose(
        test,
        () => partOf(left, weight),
        () => partOf(right, weight),
      );
    }
    const line = (): Part => {
      const { numbers } = smt;
      const [slope, base] = [weight * piece.slope, weight * piece.base];
      const raised = numbers.extreme("max", [x, smt.constant(piece.low)]);
      const kept = numbers.extreme("min", [raised, smt.constant(piece.high)]);
      const { value, low, high } = kept;
      const reach = Math.abs(slope) * Math.max(-low, high);
      if (reach > LARGE) sizes.push(`(* ${numeral(Math.abs(slope))} ${numbers.size(kept)})`);
      const ends = [low, high].map((end) => base + slope * (end - piece.center));
      return {
        value: `(+ ${numeral(base - slope * piece.center)} (* ${numeral(slope)} ${value}))`,
        low: Math.min(...ends) - reach * 1e-9,
        high: Math.max(...ends) + reach * 1e-9,
        size: Math.abs(base) + Math.abs(slope * piece.center) + Math.min(reach, LARGE),
      };
    };
    return choose(x.known, line, () => fixed(weight * piece.gap));
  }

  const parts = pieces.map(({ piece, weight }) => partOf(piece, weight));
  const total = (key: "low" | "high" | "size"): number =>
    parts.reduce((sum, part) => sum + part[key], 0);
  const rounding = pieces.reduce((sum, each) => sum + each.rounding, 4e-15);
  const error = 2 * (rounding * (hidden + total("size")) + (parts.length + 1) * 10 ** -PLACES);
  const isStated = choices <= MOST_CHOICES;
  let value = isStated ? `(+ 0.0 ${parts.map((part) => part.value).join(" ")})` : "0";
  if (isStated && sizes.length > 0) {
    const [exact, slack] = [
      smt.symbols.name("Real", value),
      `(* ${numeral(2 * rounding)} (+ ${sizes.join(" ")}))`,
    ];
    value = smt.symbols.declare(`sum ${exact}`, "Real", (self) => ({
      ideal: `(= ${self} ${exact})`,
      sound: within(self, exact, slack),
    }));
  }
  const term = smt.number(value, { low: total("low") - error, high: total("high") + error });
  return { term, error, isStated };
}
