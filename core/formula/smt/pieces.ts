// The parts of a linear model or of a set of trees, as functions of numbered inputs.
import { clamp } from "../../base";

export type Piece = number | Split | Line | Lookup;

/** What goes left is the values up to a number, or those of a list. */
interface Split {
  input: number;
  cut: number | readonly number[];
  gapsGoLeft: boolean;
  left: Piece;
  right: Piece;
}

/** `base + slope × (x − center)`, with x kept between `low` and `high`. */
interface Line extends Record<"base" | "slope" | "center" | "low" | "high" | "gap", number> {
  input: number;
}

/** By the input's value, and last for a gap. */
interface Lookup {
  input: number;
  table: readonly number[];
}

export interface WeightedPiece {
  weight: number;
  piece: Piece;
  /** How far adding it may be off, as a share. */
  rounding: number;
}

const isSplit = (piece: Piece): piece is Split => typeof piece === "object" && "cut" in piece;

/** Takes the side of each split whose input has a value, NaN for a gap. */
function given(piece: Piece, valueOf: (input: number) => number | undefined): Piece {
  if (!isSplit(piece)) return piece;
  const { input, cut, gapsGoLeft, left, right } = piece;
  const value = valueOf(input);
  if (value === undefined)
    return { ...piece, left: given(left, valueOf), right: given(right, valueOf) };
  const isLeft = typeof cut === "number" ? value <= cut : cut.includes(value);
  return given((Number.isNaN(value) ? gapsGoLeft : isLeft) ? left : right, valueOf);
}

const partsOf = (piece: Piece): Piece[] =>
  isSplit(piece) ? [piece, ...partsOf(piece.left), ...partsOf(piece.right)] : [piece];

/**
 * The same sum, where some inputs have values. The trees that are left with one input become one
 * tree, so that a large model is a small one to a question about that input. Their leaves may
 * cancel, so `hidden` is the size that rounding still has to reckon with.
 */
export function simplified(
  pieces: readonly WeightedPiece[],
  valueOf: (input: number) => number | undefined,
): { pieces: WeightedPiece[]; hidden: number } {
  const kept: WeightedPiece[] = [];
  const groups = new Map<number, { trees: WeightedPiece[]; cuts: Set<number> }>();
  let hidden = 0;
  for (const each of pieces) {
    const tree = { ...each, piece: given(each.piece, valueOf) };
    const parts = partsOf(tree.piece);
    const input = isSplit(tree.piece) ? tree.piece.input : -1;
    const isSimple = (part: Piece): boolean =>
      typeof part === "number" ||
      (isSplit(part) && part.input === input && typeof part.cut === "number");
    if (!parts.every(isSimple)) {
      kept.push(tree);
      continue;
    }
    const group = groups.get(input) ?? { trees: [], cuts: new Set() };
    groups.set(input, group);
    group.trees.push(tree);
    for (const part of parts) if (isSplit(part)) group.cuts.add(part.cut as number);
    const leaves = parts.filter((part) => typeof part === "number");
    hidden +=
      Math.abs(tree.weight) * leaves.reduce((most, leaf) => Math.max(most, Math.abs(leaf)), 0);
  }
  for (const [input, { trees, cuts }] of groups) {
    const at = (value: number): number =>
      trees.reduce(
        (sum, { weight, piece }) => sum + weight * (given(piece, () => value) as number),
        0,
      );
    const ends = [...[...cuts].sort((a, b) => a - b), Infinity];
    const steps = (from: number, to: number): Piece => {
      if (from === to) return at(ends[from]);
      const middle = (from + to) >> 1;
      return {
        input,
        cut: ends[middle],
        gapsGoLeft: false,
        left: steps(from, middle),
        right: steps(middle + 1, to),
      };
    };
    const known = steps(0, cuts.size);
    const piece =
      input < 0 ? known : { input, cut: [], gapsGoLeft: true, left: at(NaN), right: known };
    kept.push({
      weight: 1,
      piece,
      rounding: trees.reduce((sum, { rounding }) => sum + rounding, 0),
    });
  }
  return { pieces: kept, hidden };
}

/** Bounds on a sum as Doubles give it, while one input lies between two numbers and the others have these values. */
export function rangeAlong(
  all: readonly WeightedPiece[],
  values: ArrayLike<number>,
  moving: number,
): (low: number, high: number) => [low: number, high: number] {
  const { pieces, hidden } = simplified(all, (at) => (at === moving ? undefined : values[at]));
  const rounding = 2 * pieces.reduce((sum, each) => sum + each.rounding, 1e-12);
  return (low, high) => {
    let [least, most, size] = [0, 0, hidden];
    for (const { piece, weight } of pieces) {
      let [min, max, largest] = [Infinity, -Infinity, 0];
      const note = (value: number, base = 0): void => {
        min = Math.min(min, weight * value);
        max = Math.max(max, weight * value);
        largest = Math.max(largest, Math.abs(weight) * (Math.abs(value) + Math.abs(base)));
      };
      const walk = (part: Piece): void => {
        if (typeof part === "number") return note(part);
        const ends = part.input === moving ? [low, high] : [values[part.input]];
        if (isSplit(part)) {
          const { cut } = part;
          if (typeof cut === "number" ? low <= cut : cut.length > 0) walk(part.left);
          if (typeof cut !== "number" || high > cut) walk(part.right);
        } else if ("table" in part) note(part.table.at(Number.isNaN(ends[0]) ? -1 : ends[0])!);
        else if (Number.isNaN(ends[0])) note(part.gap);
        else
          for (const end of ends)
            note(
              part.base + part.slope * (clamp(end, part.low, part.high) - part.center),
              part.base,
            );
      };
      walk(piece);
      [least, most, size] = [least + min, most + max, size + largest];
    }
    return [least - rounding * size, most + rounding * size];
  };
}
