import type { Layer } from "../layers";
import type { Arena } from "./arena";
import { type BatchThreads, Phase } from "./batchThreads";
import { type Examples, padded, pitchOf } from "./examples";
import { ACTIVATION_CODES, type Address, type Loss, LOSS_CODES } from "./kernels";
import { ParameterLayout } from "./parameters";

const ARRAYS = ["weights", "deltas", "means", "squares", "averages"] as const;
type ArrayName = (typeof ARRAYS)[number];

export interface NetworkOptions {
  layers: readonly Layer[];
  loss: Loss;
  /** An output this close to its target adds no squared error. */
  tolerance?: number;
  /** The most rows in one call. */
  rows: number;
}

export interface Step {
  rate: number;
  decay: number;
  momentum: number;
  epsilon?: number;
  /** How far the running average moves towards the new weights. */
  averaging?: number;
}

/** One network in the kernels' memory. Its methods take lists of the examples' slots. */
export class KernelNetwork {
  readonly layout: ParameterLayout;
  readonly rows: number;
  private readonly outputs: Float32Array;
  private readonly address: Address;
  private readonly arrays: Record<ArrayName, Address>;
  private readonly order: Int32Array;
  private readonly losses: Float32Array;

  constructor(
    private readonly arena: Arena,
    private readonly threads: BatchThreads,
    private readonly examples: Examples,
    { layers, loss, tolerance = 0, rows }: NetworkOptions,
  ) {
    const { kernels } = arena;
    this.rows = Math.max(2, rows);
    this.layout = new ParameterLayout(layers);
    this.address = arena.allocate(kernels.networkSize(layers.length) / 4);
    this.order = arena.integers(arena.allocate(this.rows), this.rows);
    this.losses = arena.floats(arena.allocate(this.rows), this.rows);
    const addresses = ARRAYS.map(() => arena.allocate(this.layout.count));
    const [weights, deltas, means, squares, averages] = addresses;
    this.arrays = { weights, deltas, means, squares, averages };
    this.layout.pack("weights", this.array("weights"));
    this.array("averages").set(this.array("weights"));
    kernels.setParameters(this.address, ...addresses, this.maskRemoved(layers));
    kernels.setExamples(this.address, ...examples.addresses, this.losses.byteOffset);
    kernels.setLoss(this.address, LOSS_CODES[loss], tolerance);
    this.outputs = arena.floats(this.addLayers(layers), this.rows * examples.targetPitch);
  }

  array(name: ArrayName): Float32Array {
    return this.arena.floats(this.arrays[name], this.layout.count);
  }

  setStep({ rate, decay, momentum, epsilon = 0, averaging = 1 }: Step): void {
    this.arena.kernels.setStep(this.address, rate, decay, momentum, epsilon, averaging);
  }

  /** Computes the outputs, and returns the sum of the losses. */
  forward(slots: Int32Array, using: "weights" | "averages" = "weights"): number {
    this.order.set(slots);
    this.run(Phase.forward, slots.length, using);
    return this.totalLoss(slots.length);
  }

  /** The last layer's outputs for a row of the last batch. */
  outputsAt(row: number): Float32Array {
    const start = row * this.examples.targetPitch;
    return this.outputs.subarray(start, start + this.layout.shapes.at(-1)!.units);
  }

  /** One Adam step. Returns the sum of the losses before it. */
  learnBatch(slots: Int32Array): number {
    this.order.set(slots);
    this.run(Phase.forwardAndBack, slots.length, "weights");
    this.run(Phase.update, slots.length, "weights");
    return this.totalLoss(slots.length);
  }

  /** A step with momentum for each row in turn. Returns the sum of the losses before each. */
  learnOnline(slots: Int32Array): number {
    this.order.set(slots);
    return this.arena.kernels.learnOnline(this.address, this.order.byteOffset, slots.length);
  }

  /** Moves the running average a share of the way to the weights. Adam's steps do this themselves. */
  average(share: number): void {
    this.arena.kernels.average(
      this.arrays.averages,
      this.arrays.weights,
      4 * this.layout.count,
      share,
    );
  }

  /** Zeroes values of an array that are smaller than `least`. */
  flush(name: ArrayName, least: number): void {
    this.arena.kernels.flush(this.arrays[name], 4 * this.layout.count, least);
  }

  private totalLoss(rows: number): number {
    let total = 0;
    for (let row = 0; row < rows; row++) total += this.losses[row];
    return total;
  }

  private run(phase: Phase, rows: number, using: ArrayName): void {
    this.threads.run(phase, this.address, this.arrays[using], this.order.byteOffset, rows);
  }

  /** Returns the address of the last layer's outputs. */
  private addLayers(layers: readonly Layer[]): Address {
    const { arena } = this;
    let source = arena.allocate(this.rows * pitchOf(this.layout.shapes[0].inputs));
    this.layout.shapes.forEach(({ inputs, units, offset }, index) => {
      const transposed = index === 0 ? 0 : arena.allocate(padded(inputs) * units);
      const outputs = arena.allocate(this.rows * pitchOf(units));
      const errors = arena.allocate(this.rows * pitchOf(units));
      const shape = [inputs, units, ACTIVATION_CODES[layers[index].activation], 4 * offset];
      const rows = [source, 4 * pitchOf(inputs), outputs, errors, 4 * pitchOf(units)];
      arena.kernels.addLayer(this.address, ...shape, transposed, ...rows);
      arena.kernels.transpose(this.address, index, 0, inputs);
      source = outputs;
    });
    return source;
  }

  private maskRemoved(layers: readonly Layer[]): Address {
    if (!layers.some(({ removed }) => removed?.length)) return 0;
    const address = this.arena.allocate(this.layout.count);
    const kept = this.arena.floats(address, this.layout.count).fill(1);
    layers.forEach(({ removed = [] }, layer) => {
      for (const [unit, input] of removed) kept[this.layout.indexOf(layer, unit, input)] = 0;
    });
    return address;
  }
}
