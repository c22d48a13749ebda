// Shapley values of any body, from its answers alone. Exports embed this file.
import { clamp, countTo, Random } from "../../base";
import { spreadLike } from "../dataset/distribution";
import type { ModelInput } from "../model/model";
import type { Effects, Forward } from "../predict/predictor";

/** Multiplications to spend on each row, and once on finding the mean. */
const WORK = { row: 1e6, mean: 4e8 };
/** What taking one input costs a body, in multiplications. */
const INPUT_COST = 20;

/**
 * Walks from made-up rows to the real one, an input at a time, and credits each input with what its
 * step changed. Each walk is also made in the opposite order, which is exact for pairs of inputs.
 *
 * So few walks can be afforded that their starts are a poor sample. But true effects average 0 over
 * the training distribution, so what these average over many more made-up rows is taken off. That
 * makes them add up to the output less its mean, and makes them right for inputs that act alone.
 *
 * With `floor`, they are effects on the logarithm of each output plus that.
 */
export function estimateEffects(
  inputs: readonly ModelInput[],
  body: Forward,
  cost: number,
  floor?: number,
): Effects {
  const forward: Forward = floor
    ? (values) => Float64Array.from(body(values)).map((output) => Math.log(output + floor))
    : body;
  const random = new Random(1);
  const walkCost = inputs.length * (cost + INPUT_COST * inputs.length);
  const pairs = 2 ** clamp(Math.floor(Math.log2(WORK.row / walkCost / 2)), 0, 4);
  const walks = madeUpRows(inputs, pairs, random).flatMap((start) => {
    const order = random.shuffle(countTo(inputs.length));
    const outputs = Float64Array.from(forward(start));
    return [order, order.slice().reverse()].map((order) => ({ start, outputs, order }));
  });
  const width = walks[0].outputs.length;
  const row = new Float64Array(inputs.length);
  const before = new Float64Array(width);
  const effects = new Float64Array(inputs.length * width);

  function walk({ start, outputs, order }: (typeof walks)[0], to: Float64Array, by: number): void {
    row.set(start);
    before.set(outputs);
    for (const input of order) {
      if (Object.is(row[input], to[input])) continue;
      row[input] = to[input];
      const after = forward(row);
      for (let at = 0; at < width; at++) {
        effects[input * width + at] += by * (after[at] - before[at]);
        before[at] = after[at];
      }
    }
  }

  const count = 32 * clamp(Math.floor(WORK.mean / walkCost / 32), 1, 32);
  madeUpRows(inputs, count, random).forEach((to, at) => {
    walk(walks[at % walks.length], to, -1 / count);
  });
  const offsets = effects.slice();
  return (values) => {
    effects.set(offsets);
    for (const each of walks) walk(each, values, 1 / walks.length);
    return effects;
  };
}

/** Rows in which each input is spread as in training, whatever the others are. */
function madeUpRows(inputs: readonly ModelInput[], count: number, random: Random): Float64Array[] {
  const columns = inputs.map((input) => random.shuffle(spreadLike(input, count)));
  return Array.from({ length: count }, (_, row) => Float64Array.from(columns, (each) => each[row]));
}
