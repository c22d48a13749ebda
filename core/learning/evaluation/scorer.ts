import { countTo } from "../../base/numbers";
import type { Column } from "../../data/table";
import type { KernelNetwork } from "../kinds/network/kernels/kernelNetwork";
import { Workspace } from "../kinds/network/kernels/workspace";
import { type Model, scoreNames } from "../model/model";
import { toScores } from "../predict/decode";
import { type RowEncoder, rowEncoder } from "../dataset/encodeRows";
import type { Pacer } from "../training/pacer";

const BLOCK = 256;

/** Scores many rows on the kernels, in float32: for reports, where speed counts most. */
export class Scorer {
  readonly width: number;
  private readonly workspace: Workspace;
  private readonly network: KernelNetwork;

  constructor(
    private readonly model: Model,
    private readonly pacer: Pacer,
  ) {
    this.width = scoreNames(model.output).length;
    this.workspace = new Workspace(model.layers, BLOCK);
    this.network = this.workspace.addNetwork({
      layers: model.layers,
      loss: "squared",
      rows: BLOCK,
    });
  }

  /** A row of scores for each of `rows`. */
  async score(encode: RowEncoder, rows: Int32Array): Promise<Float64Array> {
    const { width, network } = this;
    const { inputs, inputPitch, targetPitch } = this.workspace.examples;
    const scores = new Float64Array(rows.length * width);
    for (let first = 0; first < rows.length; first += BLOCK) {
      if (this.pacer.isDue) await this.pacer.breathe();
      const block = rows.subarray(first, first + BLOCK);
      encode(block, inputs, inputPitch);
      network.forward(countTo(block.length));
      for (let row = 0; row < block.length; row++) {
        const outputs = network.outputs.subarray(row * targetPitch, row * targetPitch + width);
        scores.set(toScores(this.model.output, outputs), (first + row) * width);
      }
    }
    return scores;
  }

  close(): void {
    this.workspace.close();
  }
}

/** `columns` are prepared, and in the order of the model's inputs. */
export async function scoreRows(
  model: Model,
  columns: readonly Column[],
  rows: Int32Array,
  pacer: Pacer,
): Promise<Float64Array> {
  const scorer = new Scorer(model, pacer);
  const scores = await scorer.score(rowEncoder(model.inputs, columns), rows);
  scorer.close();
  return scores;
}
