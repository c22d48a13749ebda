import { countTo } from "../../../../base";
import type { Scorer } from "../../../evaluation/evaluation";
import { writeRows } from "../../../model/units";
import type { Layer, NetworkModel } from "../layers";
import { Arena } from "./arena";
import { BatchThreads } from "./batchThreads";
import { Examples } from "./examples";
import { KernelNetwork, type NetworkOptions } from "./kernelNetwork";

const SCORED_ROWS = 256;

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

/** Scores on the kernels, in float32. */
export function kernelScorer(model: NetworkModel): Scorer {
  const { layers } = model;
  const workspace = new Workspace(layers, SCORED_ROWS);
  const network = workspace.addNetwork({ layers, loss: "squared", rows: SCORED_ROWS });
  const { inputs, inputPitch } = workspace.examples;
  return {
    capacity: SCORED_ROWS,
    run(rows, columns) {
      writeRows(model.inputs, columns, rows, inputs, inputPitch);
      network.forward(countTo(rows.length));
      return (at) => network.outputsAt(at);
    },
    close: () => workspace.close(),
  };
}
