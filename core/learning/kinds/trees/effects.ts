// Exact Shapley values, where an unknown input sends a row both ways as the training rows went.
// Exports embed this file.
//
// For an input on the way to a leaf, let `share` be the part of the rows that its splits let through
// and `own` be 1 if they let this row through. Its effect from that leaf is the leaf's value times
// (own − share) ∫₀¹ Π (share + (own − share) t) dt, with the product over the other inputs. That is
// a polynomial, which a few points integrate exactly, and leaves share most of their factors.
import type { Effects } from "../../predict/predictor";
import { layOut, linked, type Nodes, type TreesBody, Walker } from "./nodes";

export function createEffects(body: TreesBody, inputs: number, outputs: number): Effects {
  const { start, views, trees, link } = body;
  const nodes = layOut(trees);
  const { roots, lefts, asks, leaves } = nodes;
  const walker = new Walker(inputs, views, nodes);
  const { shares, means, depth } = survey(body, nodes);
  const { places, weights } = quadrature(Math.max(1, Math.ceil(Math.min(depth, inputs) / 2)));
  const points = places.length;
  const inputOf = asks.map((ask) => views[(ask >> 1) - inputs]?.input ?? ask >> 1);
  const effects = new Float64Array(inputs * outputs);
  const firstOutput = outputs - start.length;
  // For each input, so far on the way.
  const shareOf = new Float64Array(inputs).fill(1);
  const ownOf = new Float64Array(inputs).fill(1);
  // For each depth and point: the product of all factors, and Σ value × product over the leaves below.
  const products = new Float64Array((depth + 1) * points);
  const sums = new Float64Array((depth + 1) * points * start.length);
  const changes = new Float64Array((depth + 1) * points);
  let [table, first, width] = [start, 0, 0];

  function visit(node: number, level: number): void {
    const here = level * points;
    const below = here + points;
    if (lefts[node] === node) {
      for (let point = 0; point < points; point++) {
        for (let at = 0; at < width; at++) {
          sums[(here + point) * width + at] =
            products[here + point] * table[leaves[node] * width + at];
        }
      }
      return;
    }
    for (let at = here * width; at < below * width; at++) sums[at] = 0;
    const input = inputOf[node];
    const shareBefore = shareOf[input];
    const ownBefore = ownOf[input];
    const taken = walker.next(node);
    for (let side = lefts[node]; side <= lefts[node] + 1; side++) {
      const share = (shareOf[input] = shareBefore * shares[side]);
      const own = (ownOf[input] = side === taken ? ownBefore : 0);
      if (own + share < 1e-200) continue;
      for (let point = 0; point < points; point++) {
        const undone = 1 / (shareBefore + (ownBefore - shareBefore) * places[point]);
        const factor = share + (own - share) * places[point];
        products[below + point] = products[here + point] * undone * factor;
        // An earlier split on this input has credited it for all these leaves, which is taken back.
        changes[here + point] = (own - share) / factor - (ownBefore - shareBefore) * undone;
      }
      visit(side, level + 1);
      for (let at = 0; at < width; at++) {
        let effect = 0;
        for (let point = 0; point < points; point++) {
          const sum = sums[(below + point) * width + at];
          sums[(here + point) * width + at] += sum;
          effect += sum * changes[here + point];
        }
        effects[input * outputs + first + at] += effect;
      }
    }
    shareOf[input] = shareBefore;
    ownOf[input] = ownBefore;
  }

  /** Scales a margin's effects so that they add up to the change in its output. */
  function throughLink(name: "exp" | "logistic", output: number): void {
    let total = 0;
    for (let at = output; at < effects.length; at += outputs) total += effects[at];
    const step = Math.abs(total) < 1e-7 ? 1e-7 : total;
    const slope = (linked(name, means[output] + step) - linked(name, means[output])) / step;
    for (let at = output; at < effects.length; at += outputs) effects[at] *= slope;
  }

  products.set(weights);
  return (values) => {
    walker.take(values);
    effects.fill(0);
    trees.forEach(({ margin, values }, tree) => {
      table = values;
      first = firstOutput + (margin ?? 0);
      width = margin === undefined ? start.length : 1;
      visit(roots[tree], 0);
    });
    for (let output = 0; link && output < outputs; output++) throughLink(link.name, output);
    return effects;
  };
}

/** Each node's share of its parent's rows, the mean margins, and the greatest depth. */
function survey(
  { start, trees }: TreesBody,
  { roots, lefts, leaves }: Nodes,
): { shares: Float64Array; means: number[]; depth: number } {
  const shares = new Float64Array(lefts.length);
  const means = [...start];
  let depth = 0;
  trees.forEach(({ margin, values, covers }, tree) => {
    const coverOf = (node: number, level: number): number => {
      depth = Math.max(depth, level);
      const left = lefts[node];
      if (left === node) return covers[leaves[node]];
      const own = coverOf(left, level + 1);
      const both = own + coverOf(left + 1, level + 1);
      shares[left] = both > 0 ? own / both : 0.5;
      shares[left + 1] = 1 - shares[left];
      return both;
    };
    const total = coverOf(roots[tree], 0);
    const width = values.length / covers.length;
    values.forEach((value, at) => {
      const share = total > 0 ? covers[Math.floor(at / width)] / total : 1 / covers.length;
      means[margin ?? at % width] += value * share;
    });
  });
  return { shares, means, depth };
}

/** Gauss–Legendre on 0 to 1: exact for polynomials of a degree below twice the count. */
function quadrature(count: number): { places: Float64Array; weights: Float64Array } {
  const places = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let point = 0; point < count; point++) {
    let x = Math.cos((Math.PI * (point + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [lower, value] = [1, x];
      for (let degree = 2; degree <= count; degree++) {
        [lower, value] = [value, ((2 * degree - 1) * x * value - (degree - 1) * lower) / degree];
      }
      slope = (count * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    places[point] = (x + 1) / 2;
    weights[point] = 1 / ((1 - x * x) * slope * slope);
  }
  return { places, weights };
}
