import { Random } from "../../../../base";
import type { KernelNetwork, Step } from "../kernels/kernelNetwork";
import type { Workspace } from "../kernels/workspace";
import type { NetworkModel } from "../layers";
import type { NetworkSettings } from "../settings";
import { lossOf, type Trainer, TRAINERS } from "../trainers";

const ADAM_EPSILON = 1e-8;
const SQUARE_DECAY = 0.999;
/** The running average of the weights reaches back over about this share of the steps so far. */
const AVERAGED_SHARE = 0.1;
const FLUSH_STEPS = 64;
/** About a millisecond of multiplications. */
const CHUNK_WORK = 4_000_000;

/** What holds Adam back from learning noise. `shrink` is for a rate of 1. */
export interface Restraint extends Pick<Step, "shrink" | "fade" | "rowPenalty"> {
  dropout: number;
  averagedShare?: number;
}

/** A network with the state of its trainer. */
export class Learner {
  readonly network: KernelNetwork;
  /** How many rows `learn` takes at most. It depends only on the shape, as results must. */
  readonly chunk: number;
  /** The weights to judge and to keep. */
  readonly result: Trainer["keeps"];
  restraint: Restraint = { dropout: 0 };
  private readonly isOnline: boolean;
  private steps = 0;
  // β₁ and β₂ to the power of `steps`. Math.pow differs between hosts.
  private meanBias = 1;
  private squareBias = 1;

  constructor(
    workspace: Workspace,
    model: NetworkModel,
    private readonly recipe: Pick<NetworkSettings, "batch" | "decay" | "momentum" | "tolerance">,
    private readonly random = new Random(1),
  ) {
    const { batch, tolerance } = recipe;
    const { algorithm } = model;
    this.result = TRAINERS[algorithm].keeps;
    this.isOnline = TRAINERS[algorithm].update === "online";
    const rows = this.isOnline ? FLUSH_STEPS : Math.max(batch, 32);
    this.network = workspace.addNetwork({ ...model, loss: lossOf(model), tolerance, rows });
    const affordable = Math.ceil(CHUNK_WORK / this.network.layout.count);
    this.chunk = this.isOnline
      ? Math.min(rows, 4 * affordable)
      : batch * Math.ceil(affordable / batch);
  }

  /** Learns from up to `chunk` slots, and returns the sum of their losses. */
  learn(slots: Int32Array, rate: number): number {
    const { batch, decay, momentum } = this.recipe;
    if (this.isOnline) {
      this.network.setStep({ rate, decay, momentum });
      if (momentum > 0) this.network.flush("deltas", 1e-20);
      if (decay > 0) this.network.flush("weights", 1e-20);
      const loss = this.network.learnOnline(slots);
      if (this.result === "averages") this.network.average(1 / (1 + AVERAGED_SHARE * this.steps++));
      return loss;
    }
    let total = 0;
    for (let first = 0; first < slots.length; first += batch) {
      total += this.adamStep(slots.subarray(first, first + batch), rate);
    }
    return total;
  }

  /** The sum of the losses of any number of slots. */
  judge(slots: Int32Array): number {
    const { network } = this;
    let total = 0;
    for (let first = 0; first < slots.length; first += network.rows) {
      total += network.forward(slots.subarray(first, first + network.rows), this.result);
    }
    return total;
  }

  /** The last layer's outputs for any number of slots, one after another. */
  answer(slots: Int32Array): Float64Array {
    const { network } = this;
    const width = network.outputsAt(0).length;
    const outputs = new Float64Array(slots.length * width);
    for (let first = 0; first < slots.length; first += network.rows) {
      const some = slots.subarray(first, first + network.rows);
      network.forward(some, this.result);
      some.forEach((_, at) => outputs.set(network.outputsAt(at), (first + at) * width));
    }
    return outputs;
  }

  private adamStep(slots: Int32Array, rate: number): number {
    const { network } = this;
    const { batch, decay, momentum } = this.recipe;
    const {
      dropout,
      shrink = 0,
      fade,
      rowPenalty,
      averagedShare = AVERAGED_SHARE,
    } = this.restraint;
    this.meanBias *= momentum;
    this.squareBias *= SQUARE_DECAY;
    network.setStep({
      rate: (rate * Math.sqrt(1 - this.squareBias)) / (1 - this.meanBias),
      decay: decay / batch,
      momentum,
      epsilon: ADAM_EPSILON,
      averaging: 1 / (1 + averagedShare * this.steps),
      shrink: rate * shrink,
      fade,
      rowPenalty,
    });
    if (++this.steps % FLUSH_STEPS === 0) {
      for (const name of ["weights", "averages", "means"] as const) network.flush(name, 1e-15);
      network.flush("squares", 1e-30);
      this.meanBias = Math.max(this.meanBias, 1e-100);
    }
    return network.learnBatch(slots, dropout, dropout && this.random.below(2 ** 31));
  }
}
