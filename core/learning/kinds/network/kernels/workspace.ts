import type { Layer } from "../../../model/model";
import { Arena } from "./arena";
import { BatchThreads } from "./batchThreads";
import { Examples } from "./examples";
import { KernelNetwork, type NetworkOptions } from "./kernelNetwork";

/** Examples, and networks of one shape that work on them. */
export class Workspace {
  readonly examples: Examples;
  readonly threads: BatchThreads;
  private readonly arena = Arena.take();

  constructor(layers: readonly Layer[], capacity: number) {
    const inputs = layers.map(({ weights }) => weights[0].length - 1);
    const outputs = layers[layers.length - 1].weights.length;
    this.examples = new Examples(this.arena, capacity, inputs[0], outputs);
    this.threads = new BatchThreads(this.arena.memory, this.arena.kernels, inputs);
  }

  addNetwork(options: NetworkOptions): KernelNetwork {
    return new KernelNetwork(this.arena, this.threads, this.examples, options);
  }

  close(): void {
    this.threads.dismiss();
    this.arena.release();
  }
}
