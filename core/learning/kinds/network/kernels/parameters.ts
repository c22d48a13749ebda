import type { Embedding } from "../embedding";
import type { Layer } from "../layers";
import { padded, PANEL } from "./examples";

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Enough digits to tell every float32 apart. */
const WEIGHT_DIGITS = 9;
const DELTA_DIGITS = 3;
/** The floats of a vector. */
export const LANES = 4;

/** Where each weight of a network lies in the kernels' flat arrays: see assembly/network.ts. */
export class ParameterLayout {
  readonly count: number;
  readonly shapes: { inputs: number; units: number; offset: number }[];
  /** The rows of each lookup, which follow the layers. */
  readonly lookups: { offset: number; pitch: number }[];

  constructor(
    private readonly layers: readonly Layer[],
    private readonly embedding?: Embedding,
  ) {
    let count = 0;
    this.shapes = layers.map(({ weights }) => {
      const shape = { inputs: weights[0].length - 1, units: weights.length, offset: count };
      count += padded(shape.units) * (shape.inputs + 1);
      return shape;
    });
    this.lookups = (embedding?.lookups ?? []).map(({ rows }) => {
      const shape = { offset: count, pitch: Math.ceil(rows[0].length / LANES) * LANES };
      count += shape.pitch * (rows.length + 1);
      return shape;
    });
    this.count = count;
  }

  /** The bias is the input after the last. */
  indexOf(layer: number, unit: number, input: number): number {
    const { inputs, offset } = this.shapes[layer];
    const lane = unit % PANEL;
    return offset + (unit - lane) * (inputs + 1) + input * PANEL + lane;
  }

  pack(part: "weights" | "deltas", into: Float32Array): void {
    this.layers.forEach((layer, index) =>
      layer[part]?.forEach((neuron, unit) => {
        const start = this.indexOf(index, unit, 0);
        for (let input = 0; input < neuron.length; input++) {
          into[start + input * PANEL] = neuron[input];
        }
      }),
    );
  }

  packLookups(into: Float32Array): void {
    this.embedding?.lookups.forEach(({ rows }, index) => {
      const { offset, pitch } = this.lookups[index];
      rows.forEach((row, at) => into.set(row, offset + at * pitch));
    });
  }

  /** The same embedding with other rows. */
  unpackLookups(weights: Float32Array): Embedding | undefined {
    const { embedding } = this;
    if (!embedding) return undefined;
    const lookups = embedding.lookups.map((lookup, index) => {
      const { offset, pitch } = this.lookups[index];
      const rows = lookup.rows.map((row, at) =>
        row.map((_, unit) => shorten(weights[offset + at * pitch + unit], WEIGHT_DIGITS)),
      );
      return { ...lookup, rows };
    });
    return { ...embedding, lookups };
  }

  /** The same layers with other weights, rounded for a file unless `isExact`. */
  unpack(weights: Float32Array, deltas?: Float32Array, { isExact = false } = {}): Layer[] {
    const read = (from: Float32Array, index: number, digits: number): number[][] =>
      this.layers[index].weights.map((neuron, unit) => {
        const start = this.indexOf(index, unit, 0);
        // A copy is a list of plain doubles already, where `map` would box each.
        const values = neuron.slice();
        for (let input = 0; input < values.length; input++) {
          const value = from[start + input * PANEL];
          values[input] = isExact ? value + 0 : shorten(value, digits);
        }
        return values;
      });
    return this.layers.map(({ activation, removed }, index) => ({
      activation,
      ...(removed && { removed }),
      weights: read(weights, index, WEIGHT_DIGITS),
      ...(deltas && { deltas: read(deltas, index, DELTA_DIGITS) }),
    }));
  }
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);
const LEAST_EXPONENT = -39;
const DECADES = Float64Array.from({ length: 79 }, (_, at) => Number(`1e${at + LEAST_EXPONENT}`));

/** The power of ten of a float32's first digit, from its power of two. Math.log10 is far slower. */
function exponentOf(value: number): number {
  single[0] = value;
  const below = Math.floor((((singleBits[0] >> 23) & 255) - 127) * Math.LOG10E * Math.LN2);
  return below + Number(Math.abs(value) >= DECADES[below + 1 - LEAST_EXPONENT]);
}

/** Rounds to significant digits, which halves a model's file. */
function shorten(value: number, digits: number): number {
  const power = digits - 1 - exponentOf(value);
  if (power < 0) return value;
  const scale = POWERS_OF_TEN[Math.min(power, POWERS_OF_TEN.length - 1)];
  return Math.floor(value * scale + 0.5) / scale; // faster than Math.round, and never −0
}
