import {
  addLayer,
  circuitOfInputs,
  closeOf,
  type Code,
  timeOf,
  valueOf,
} from "../coding/timeCoding";
import { filterOutput } from "../outputFilter";
import { Simulator } from "../simulator/simulator";

const CUE: Code = { low: -1, high: 1, start: 0 };
const CLIP = { nets: [-1, 1], outputs: [-1, 1] };
const GAIN = 2;
/** Long enough for one iteration's responses to end before the next window opens. */
const PERIOD = 10;
const EQUILIBRIUM = 1e-6;

export interface Settling {
  /** The state after each iteration, as rows of values from −1 to 1. */
  states: number[][][];
  /** False if the limit on iterations came first. */
  settled: boolean;
}

/** A Hopfield network of spiking neurons that computes x ← clip(2Wx) once in each period. */
export class HopfieldMemory {
  private readonly simulator: Simulator;
  private readonly code: Code;
  private readonly size: number;

  /** Each pattern has `height` rows of `width` values, 1 or −1. */
  constructor(
    patterns: readonly number[][],
    private readonly width: number,
    private readonly height: number,
  ) {
    const size = (this.size = width * height);
    const named = (kind: string): string[] =>
      Array.from({ length: size }, (_, at) => `${kind} ${at + 1}`);
    const circuit = circuitOfInputs([...named("cue"), "clock"]);
    this.code = addLayer(circuit, {
      names: named("cell"),
      weights: projection(patterns, size).map((row) => [...row.map((weight) => GAIN * weight), 0]),
      table: CLIP,
      incoming: CUE,
      feeds: [
        { first: 0, delay: 0 },
        { first: circuit.inputCount, delay: PERIOD - closeOf(CUE) },
      ],
      clock: size,
      period: PERIOD,
    });
    this.simulator = new Simulator(circuit);
  }

  recall(cue: readonly number[], mostIterations: number): Settling {
    const { simulator, size, width, height } = this;
    const codes = Array.from({ length: mostIterations }, (_, iteration) => ({
      ...this.code,
      start: this.code.start + iteration * PERIOD,
    }));
    const firedAt = new Float64Array(2 * size + 1);
    const inputs = [...cue.map((value) => [timeOf(CUE, value)]), codes.map(({ start }) => start)];
    simulator.start(inputs, {
      mostEvents: Infinity,
      onSpike: (node, time) => void (firedAt[node] = time),
    });
    const isSettled = filterOutput({
      forwardMany: false,
      waitForEquilibrium: true,
      limit: EQUILIBRIUM,
    });
    const states: number[][][] = [];
    for (const code of codes) {
      simulator.runUntil(closeOf(code));
      const values = Array.from(firedAt.subarray(size + 1), (time) => valueOf(code, time));
      const state = Array.from({ length: height }, (_, row) =>
        values.slice(row * width, (row + 1) * width),
      );
      states.push(state);
      if (isSettled(state)) return { states, settled: true };
    }
    return { states, settled: false };
  }
}

/** The projection onto the patterns' span, which keeps each of them fixed however alike they are. */
export function projection(patterns: readonly number[][], size: number): number[][] {
  const dot = (a: number[], b: number[]): number =>
    a.reduce((sum, value, at) => sum + value * b[at], 0);
  const basis: number[][] = [];
  for (const pattern of patterns) {
    const rest = basis.reduce((left, unit) => {
      const share = dot(left, unit);
      return left.map((value, at) => value - share * unit[at]);
    }, pattern);
    const length = Math.sqrt(dot(rest, rest));
    if (length > 1e-6) basis.push(rest.map((value) => value / length));
  }
  const along = Array.from({ length: size }, (_, cell) => basis.map((unit) => unit[cell]));
  return along.map((row) => along.map((column) => dot(row, column)));
}
