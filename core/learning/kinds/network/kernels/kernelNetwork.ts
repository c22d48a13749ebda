import type { Address, Arena } from "../../../kernels/arena";
import type { Lookup } from "../embedding";
import type { Layer, NetworkBody } from "../layers";
import { type BatchThreads, Phase } from "./batchThreads";
import { type Examples, padded, PANEL, pitchOf } from "./examples";
import { ACTIVATION_CODES, type Kernels, type Loss, LOSS_CODES } from "./kernels";
import { LANES, ParameterLayout } from "./parameters";

const ARRAYS = ["weights", "deltas", "means", "squares", "averages"] as const;
type ArrayName = (typeof ARRAYS)[number] | "bestWeights" | "bestDeltas";

export interface NetworkOptions extends NetworkBody {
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
  /** For Adam: the share of each weight that is lost. */
  shrink?: number;
  /** The penalty on the logarithm of an embedded unit's size, which fades useless inputs. */
  fade?: number;
  /** The L2 penalty on the rows of categories and gaps, which keeps rare ones near the usual. */
  rowPenalty?: number;
}

/** One network in the kernels' memory. Its methods take lists of the examples' slots. */
export class KernelNetwork {
  readonly layout: ParameterLayout;
  readonly rows: number;
  private readonly outputs: Float32Array;
  private readonly address: Address;
  private readonly arrays: Partial<Record<ArrayName, Address>>;
  private readonly order: Int32Array;
  private readonly losses: Float32Array;

  constructor(
    private readonly arena: Arena,
    private readonly kernels: Kernels,
    private readonly threads: BatchThreads,
    private readonly examples: Examples,
    { embedding, layers, growth, loss, tolerance = 0, rows }: NetworkOptions,
  ) {
    this.rows = Math.max(2, rows);
    this.layout = new ParameterLayout(layers, embedding);
    this.address = arena.allocate(kernels.networkSize(layers.length) / 4);
    this.order = arena.integers(arena.allocate(this.rows), this.rows);
    this.losses = arena.floats(arena.allocate(this.rows), this.rows);
    const addresses = ARRAYS.map(() => arena.allocate(this.layout.count));
    const [weights, deltas, means, squares, averages] = addresses;
    this.arrays = { weights, deltas, means, squares, averages };
    this.layout.pack("weights", this.array("weights"));
    this.layout.packLookups(this.array("weights"));
    this.copy("weights", "averages");
    kernels.setParameters(this.address, ...addresses, this.maskRemoved(layers));
    kernels.setExamples(
      this.address,
      4 * examples.inputPitch,
      ...examples.addresses,
      this.losses.byteOffset,
    );
    kernels.setLoss(
      this.address,
      LOSS_CODES[loss],
      tolerance,
      growth?.mean ?? 0,
      growth?.most ?? 0,
    );
    // A lookup writes whole vectors, the last of which may end after the units.
    const pitch = pitchOf(this.layout.shapes[0].inputs + (embedding ? LANES : 0));
    if (embedding) this.addLookups(embedding.lookups, pitch);
    this.outputs = arena.floats(this.addLayers(layers, pitch), this.rows * examples.targetPitch);
  }

  array(name: ArrayName): Float32Array {
    return this.arena.floats(this.addressOf(name), this.layout.count);
  }

  copy(from: ArrayName, to: ArrayName): void {
    this.kernels.copy(this.addressOf(to), this.addressOf(from), 4 * this.layout.count);
  }

  isFinite(name: ArrayName): boolean {
    return this.kernels.areFinite(this.addressOf(name), 4 * this.layout.count) !== 0;
  }

  setStep(step: Step): void {
    const { rate, decay, momentum, epsilon = 0, averaging = 1 } = step;
    this.kernels.setStep(this.address, rate, decay, momentum, epsilon, averaging);
    this.kernels.setRestraint(this.address, step.shrink ?? 0, step.fade ?? 0, step.rowPenalty ?? 0);
  }

  /** Computes the outputs, and returns the sum of the losses. */
  forward(slots: Int32Array, using: "weights" | "averages" = "weights"): number {
    this.order.set(slots);
    this.kernels.setDropout(this.address, 0, 0);
    this.run(Phase.forward, slots.length, using);
    return this.totalLoss(slots.length);
  }

  /** The last layer's outputs for a row of the last batch. */
  outputsAt(row: number): Float32Array {
    const start = row * this.examples.targetPitch;
    return this.outputs.subarray(start, start + this.layout.shapes.at(-1)!.units);
  }

  /** One Adam step. `noise` decides who drops out. Returns the sum of the losses before it. */
  learnBatch(slots: Int32Array, dropout = 0, noise = 0): number {
    this.kernels.setDropout(this.address, dropout, noise);
    this.order.set(slots);
    this.run(Phase.forwardAndBack, slots.length, "weights");
    this.run(Phase.update, slots.length, "weights");
    return this.totalLoss(slots.length);
  }

  /** A step with momentum for each row in turn. Returns the sum of the losses before each. */
  learnOnline(slots: Int32Array): number {
    this.order.set(slots);
    return this.kernels.learnOnline(this.address, this.order.byteOffset, slots.length);
  }

  /** Moves the running average a share of the way to the weights. Adam's steps do this themselves. */
  average(share: number): void {
    this.kernels.average(
      this.addressOf("averages"),
      this.addressOf("weights"),
      4 * this.layout.count,
      share,
    );
  }

  /** Zeroes values of an array that are smaller than `least`. */
  flush(name: ArrayName, least: number): void {
    this.kernels.flush(this.addressOf(name), 4 * this.layout.count, least);
  }

  private addressOf(name: ArrayName): Address {
    return (this.arrays[name] ??= this.arena.allocate(this.layout.count));
  }

  private totalLoss(rows: number): number {
    let total = 0;
    for (let row = 0; row < rows; row++) total += this.losses[row];
    return total;
  }

  private run(phase: Phase, rows: number, using: ArrayName): void {
    this.threads.run(phase, this.address, this.addressOf(using), this.order.byteOffset, rows);
  }

  private addLookups(lookups: Lookup[], sourcePitch: number): void {
    const { arena, address } = this;
    const room = arena.allocate(this.kernels.lookupsSize(lookups.length) / 4);
    this.kernels.setLookups(address, room, arena.allocate(this.rows * sourcePitch));
    let unit = 0;
    lookups.forEach(({ curve, rows }, index) => {
      const { offset, pitch } = this.layout.lookups[index];
      const counts = [rows.length, curve?.knots.length ?? 0, rows[0].length];
      this.kernels.addLookup(address, 4 * offset, 4 * pitch, ...counts, 4 * unit);
      unit += rows[0].length;
    });
  }

  /** Returns the address of the last layer's outputs. */
  private addLayers(layers: readonly Layer[], firstPitch: number): Address {
    const { arena } = this;
    let source = arena.allocate(this.rows * firstPitch);
    this.layout.shapes.forEach(({ inputs, units, offset }, index) => {
      const passesBack = index > 0 || this.layout.lookups.length > 0;
      const transposed = passesBack ? arena.allocate(padded(inputs) * units) : 0;
      const outputs = arena.allocate(this.rows * pitchOf(units));
      // The host reads errors four panels at a time.
      const errors = arena.allocate(this.rows * pitchOf(units) + 3 * PANEL);
      const shape = [inputs, units, ACTIVATION_CODES[layers[index].activation], 4 * offset];
      const rows = [
        source,
        4 * (index === 0 ? firstPitch : pitchOf(inputs)),
        outputs,
        errors,
        4 * pitchOf(units),
      ];
      this.kernels.addLayer(this.address, ...shape, transposed, ...rows);
      this.kernels.transpose(this.address, index, 0, inputs);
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
