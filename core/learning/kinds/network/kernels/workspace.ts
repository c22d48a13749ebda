import { countTo } from "../../../../base";
import { writeRows } from "../../../dataset/writeRows";
import type { Scorer } from "../../../evaluation/evaluation";
import { Arena } from "../../../kernels/arena";
import { placeOf } from "../embedding";
import type { NetworkBody, NetworkModel } from "../layers";
import { BatchThreads } from "./batchThreads";
import { Examples } from "./examples";
import { KernelNetwork, type NetworkOptions } from "./kernelNetwork";
import { loadKernels } from "./kernels";

const SCORED_ROWS = 256;

/** Examples, and networks of one shape that work on them. */
export class Workspace {
  readonly examples: Examples;
  readonly threads: BatchThreads;
  private readonly arena = Arena.take(
    "Use fewer hidden units, a smaller batch or fewer input columns.",
  );
  private readonly kernels = loadKernels(this.arena.memory);

  constructor(body: NetworkBody, capacity: number) {
    const { embedding, layers } = body;
    const inputs = layers.map(({ weights }) => weights[0].length - 1);
    const outputs = layers[layers.length - 1].weights.length;
    this.examples = new Examples(this.arena, capacity, exampleWidth(body), outputs);
    this.threads = new BatchThreads(
      this.arena.memory,
      this.kernels,
      inputs,
      embedding?.lookups.length ?? 0,
    );
  }

  addNetwork(options: NetworkOptions): KernelNetwork {
    return new KernelNetwork(this.arena, this.kernels, this.threads, this.examples, options);
  }

  close(): void {
    this.threads.dismiss();
    this.arena.release();
  }
}

/** An example holds a place for each lookup, or else the units themselves. */
export function exampleWidth({ embedding, layers }: NetworkBody): number {
  return embedding?.lookups.length ?? layers[0].weights[0].length - 1;
}

/** Encodes `rows` of the values' columns into the slots from `first` on. */
export function writeExamples(
  { inputs, embedding }: NetworkModel,
  columns: readonly Float64Array[],
  rows: Int32Array,
  examples: Examples,
  first = 0,
): void {
  const pitch = examples.inputPitch;
  const into = examples.inputs.subarray(first * pitch);
  if (!embedding) return writeRows(inputs, columns, rows, into, pitch);
  embedding.lookups.forEach((lookup, index) => {
    const [input, values] = [inputs[index], columns[index]];
    for (let at = 0; at < rows.length; at++) {
      into[at * pitch + index] = placeOf(input, lookup, values[rows[at]]);
    }
  });
}

/** Scores on the kernels, in float32. */
export function kernelScorer(model: NetworkModel): Scorer {
  const workspace = new Workspace(model, SCORED_ROWS);
  const network = workspace.addNetwork({ ...model, loss: "squared", rows: SCORED_ROWS });
  return {
    capacity: SCORED_ROWS,
    run(rows, columns) {
      writeExamples(model, columns, rows, workspace.examples);
      network.forward(countTo(rows.length));
      return (at) => network.outputsAt(at);
    },
    close: () => workspace.close(),
  };
}
