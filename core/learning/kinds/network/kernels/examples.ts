import type { Address, Arena } from "../../../kernels/arena";

/** Units are padded to whole panels of this many. */
export const PANEL = 8;

export const padded = (units: number): number => Math.ceil(units / PANEL) * PANEL;

/** Floats from one row to the next. Rows a power of two apart would share a few cache sets. */
export function pitchOf(units: number): number {
  return padded(units) + (padded(units) % 64 === 0 ? PANEL : 0);
}

/** Encoded rows in the kernels' memory, each in a numbered slot. */
export class Examples {
  readonly inputPitch: number;
  readonly targetPitch: number;
  readonly addresses: [inputs: Address, targets: Address, weights: Address];
  readonly inputs: Float32Array;
  readonly targets: Float32Array;
  /** How much each row counts in the loss. */
  readonly weights: Float32Array;

  constructor(
    arena: Arena,
    readonly capacity: number,
    inputs: number,
    outputs: number,
  ) {
    this.inputPitch = pitchOf(inputs);
    this.targetPitch = pitchOf(outputs);
    const counts = [this.inputPitch, this.targetPitch, 1].map((pitch) => pitch * capacity);
    const [first, second, third] = counts.map((count) => arena.allocate(count));
    this.addresses = [first, second, third];
    [this.inputs, this.targets, this.weights] = this.addresses.map((address, index) =>
      arena.floats(address, counts[index]),
    );
    this.weights.fill(1);
  }
}
