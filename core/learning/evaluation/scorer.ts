import type { RowEncoder } from "../dataset/encodeRows";
import { type Model, type ModelOutput, scoreNames, totalUnits } from "../model/model";
import { toScores } from "../predict/decode";
import type { Forward } from "../predict/predictor";
import { Pacer } from "../training/control";

const PLAIN_CAPACITY = 64;

/** Gives a body's outputs for a block of rows at a time. */
export interface Scorer {
  /** The most rows in a block. */
  capacity: number;
  /** Returns a function from a position in `rows` to its outputs, which last until the next call. */
  run(rows: Int32Array, encode: RowEncoder): (at: number) => ArrayLike<number>;
  close?(): void;
}

/** Scores one row after another, with `forward`. */
export function plainScorer({ inputs }: Model, forward: Forward): Scorer {
  const pitch = totalUnits(inputs);
  const units = new Float32Array(PLAIN_CAPACITY * pitch);
  const unitsOf = Array.from({ length: PLAIN_CAPACITY }, (_, at) =>
    units.subarray(at * pitch, (at + 1) * pitch),
  );
  return {
    capacity: PLAIN_CAPACITY,
    run(rows, encode) {
      encode(rows, units, pitch);
      return (at) => forward(unitsOf[at]);
    },
  };
}

/** A row of scores for each of `rows`. The thread's event loop runs meanwhile. */
export async function scoreWith(
  scorer: Scorer,
  output: ModelOutput,
  encode: RowEncoder,
  rows: Int32Array,
  {
    pacer = new Pacer(),
    onProgress,
  }: { pacer?: Pacer; onProgress?: (rowsDone: number) => void } = {},
): Promise<Float64Array> {
  const width = scoreNames(output).length;
  const scores = new Float64Array(rows.length * width);
  for (let first = 0; first < rows.length; first += scorer.capacity) {
    if (pacer.isDue) {
      onProgress?.(first);
      await pacer.breathe();
    }
    const block = rows.subarray(first, first + scorer.capacity);
    const outputsAt = scorer.run(block, encode);
    for (let at = 0; at < block.length; at++) {
      scores.set(toScores(output, outputsAt(at)), (first + at) * width);
    }
  }
  return scores;
}
