import type { Piece, WeightedPiece } from "../../../formula";
import { scoreNames } from "../../model/model";
import { boundsOfSums } from "../bounds";
import type { Bounder } from "../kind";
import type { TreesModel } from "./body";
import { LEAF, linked, type Tree } from "./nodes";

export function sumsOf(model: TreesModel): WeightedPiece[][] | undefined {
  const { start, views, trees, link, source, inputs, output } = model;
  if (link || views.some(({ reads }) => typeof reads === "string")) return undefined;
  const rounding = source === "XGBoost" ? 2 ** -23 : Number.EPSILON;

  function pieceOf({ nodes, cuts, values, margin }: Tree, wanted: number): Piece {
    let [node, split, leaf] = [0, 0, 0];
    const next = (): Piece => {
      const ask = nodes[node++];
      if (ask === LEAF)
        return values[margin === undefined ? leaf++ * start.length + wanted : leaf++];
      const [input, cut, gapsGoLeft] = [ask >> 1, cuts[split++], ask % 2 === 1];
      const sides = { left: next(), right: next() };
      if (input < inputs.length) return { input, cut, gapsGoLeft, ...sides };
      const view = views[input - inputs.length];
      const goLeft = (view.reads as number[]).map((read) =>
        typeof cut === "number" ? read <= cut : cut.includes(read),
      );
      const members = goLeft.slice(0, -1).flatMap((goes, category) => (goes ? category : []));
      return { input: view.input, cut: members, gapsGoLeft: goLeft.at(-1)!, ...sides };
    };
    return next();
  }

  const sums = start.map((first, at) => {
    const own = trees.filter(({ margin }) => (margin ?? at) === at);
    return [first, ...own.map((tree) => pieceOf(tree, at))].map((piece) => ({
      weight: 1,
      piece,
      rounding,
    }));
  });
  return sums.length < scoreNames(output).length ? [[], ...sums] : sums;
}

/** For trees whose sums pass through a link, which only rises. */
export function linkedBounds({ link, ...model }: TreesModel): Bounder | undefined {
  const sums = link && sumsOf(model);
  if (!sums) return undefined;
  return (values, input) => {
    const margins = boundsOfSums(sums)(values, input);
    return (low, high) =>
      margins(low, high).map(([least, most], at) => {
        const shift = link.shifts?.[at] ?? 0;
        return [
          linked(link.name, least) * (1 - 1e-12) + shift,
          linked(link.name, most) * (1 + 1e-12) + shift,
        ];
      });
  };
}
