import { Random, ReckonError } from "../base";
import { HopfieldMemory, type PatternSet } from "../spiking";

const MOST_ITERATIONS = 60;

export interface RecallRequest {
  cue: string;
  /** The share of the cue's cells to flip, from 0 to 1. */
  noise: number;
  seed: number;
}

export interface Recall {
  /** The noisy cue and then each iteration, with a value from −1 to 1 for each cell. */
  frames: number[][];
  /** Whether the output filter reported equilibrium before the limit on iterations. */
  settled: boolean;
  /** The stored pattern that is most like the last frame, and how many cells differ. */
  nearest: { pattern: number; wrongCells: number };
}

/** Stores the patterns, and returns a function that recalls one from a cue. */
export function patternRecaller({
  width,
  height,
  patterns,
}: PatternSet): (request: RecallRequest) => Recall {
  if (patterns.length === 0) {
    throw new ReckonError("The memory has no patterns.", { hint: "Draw or import one." });
  }
  const stored = patterns.map(toValues);
  const memory = new HopfieldMemory(stored, width, height);
  return ({ cue, noise, seed }) => {
    if (cue.length !== width * height)
      throw new ReckonError(`The cue is not ${width} by ${height} cells.`);
    const noisy = toValues(cue);
    const cells = new Random(seed).shuffle([...noisy.keys()]);
    for (const cell of cells.slice(0, Math.round(noise * cells.length))) noisy[cell] *= -1;
    const { states, settled } = memory.recall(noisy, MOST_ITERATIONS);
    const frames = [noisy, ...states.map((rows) => rows.flat())];
    const last = frames[frames.length - 1];
    const wrong = stored.map(
      (pattern) => pattern.filter((value, cell) => value * last[cell] < 1e-9).length,
    );
    const wrongCells = Math.min(...wrong);
    return { frames, settled, nearest: { pattern: wrong.indexOf(wrongCells), wrongCells } };
  };
}

function toValues(pattern: string): number[] {
  return [...pattern].map((cell) => (cell === "#" ? 1 : -1));
}
