import { clamp } from "../../../base";
import type { Piece, WeightedPiece } from "../../../formula";
import type { Model } from "../../model/model";
import { LARGEST_UNIT } from "../../model/units";
import type { LinearBody } from "./effects";

export function sumsOf({ inputs, intercepts, terms }: Model & LinearBody): WeightedPiece[][] {
  return intercepts.map((intercept, output) => {
    const pieces = terms.map(({ rows, limits = [-Infinity, Infinity] }, input): Piece => {
      const [own, table] = [inputs[input], rows.map((row) => row[output])];
      if (own.type === "category") return { input, table };
      const { center, scale } = own;
      const reach = LARGEST_UNIT * Math.abs(scale);
      const [low, high] = limits.map((limit) => clamp(limit, center - reach, center + reach));
      return { input, base: table[1], slope: table[0] / scale, center, low, high, gap: table[2] };
    });
    return [intercept, ...pieces].map((piece) => ({ weight: 1, piece, rounding: Number.EPSILON }));
  });
}
