import type { Address } from "../../../kernels/arena";
import { Crew, joinCrew, type ShardWork } from "../../../kernels/crew";
import type { Invitation } from "../../kind";
import { type Kernels, loadKernels } from "./kernels";

// A batch is worked in two phases: by rows, and then by stretches of weights. No sum crosses a
// shard, so the result is the same however many threads take shards, and in whatever order.

export const Phase = { forward: 0, forwardAndBack: 1, update: 2 } as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

const SHARD_ROWS = 16;
/** Whole tiles of every version of the kernels. */
const SHARD_INPUTS = 24;
const SHARD_LOOKUPS = 8;

// Words of a crew's orders.
const [PHASE, NETWORK, WEIGHTS, ORDER, ROWS, SHARDS] = [0, 1, 2, 3, 4, 5];
const LOOKUPS = -1;

/** Some inputs of a layer, or some of the `LOOKUPS`. */
type WeightShard = [layer: number, first: number, end: number];

export interface BatchWork extends Invitation {
  memory: WebAssembly.Memory;
  state: Int32Array;
  weightShards: WeightShard[];
}

/** Shares out the phases of batches among this thread and any that call `helpWithBatches`. */
export class BatchThreads {
  private readonly weightShards: WeightShard[];
  private readonly work: ShardWork;
  private orders: Int32Array = new Int32Array(SHARDS + 1);
  private crew?: Crew;

  constructor(
    private readonly memory: WebAssembly.Memory,
    kernels: Kernels,
    layerInputs: readonly number[],
    lookups: number,
  ) {
    const cut = (layer: number, count: number, size: number): WeightShard[] =>
      Array.from({ length: Math.ceil(count / size) }, (_, shard) => [
        layer,
        shard * size,
        Math.min(count, (shard + 1) * size),
      ]);
    this.weightShards = [
      ...cut(LOOKUPS, lookups, SHARD_LOOKUPS),
      ...layerInputs.flatMap((inputs, layer) => cut(layer, inputs, SHARD_INPUTS)),
    ];
    this.work = shardWork(kernels, this.weightShards);
  }

  /** The task to hand to each helper. */
  invite(): BatchWork {
    this.crew = new Crew(this.work);
    this.orders = this.crew.orders;
    const { memory, weightShards } = this;
    return { to: "batches", memory, state: this.crew.state, weightShards };
  }

  dismiss(): void {
    this.crew?.dismiss();
  }

  run(phase: Phase, network: Address, weights: Address, order: Address, rows: number): void {
    const { orders, weightShards } = this;
    orders[PHASE] = phase;
    orders[NETWORK] = network;
    orders[WEIGHTS] = weights;
    orders[ORDER] = order;
    orders[ROWS] = rows;
    const shards = phase === Phase.update ? weightShards.length : Math.ceil(rows / SHARD_ROWS);
    orders[SHARDS] = shards;
    if (this.crew) this.crew.run(shards);
    else for (let shard = 0; shard < shards; shard++) this.work(shard, orders);
  }
}

/** Blocks the calling thread, working on batches until it is dismissed. */
export function helpWithBatches({ memory, state, weightShards }: BatchWork): void {
  joinCrew(state, shardWork(loadKernels(memory), weightShards));
}

function shardWork(kernels: Kernels, weightShards: WeightShard[]): ShardWork {
  return (claimed, orders) => {
    // Helpers claim from the top, but the kernels fetch ahead upwards, so the upper half is turned round.
    const half = (orders[SHARDS] + 1) >> 1;
    const shard = claimed < half ? claimed : half + orders[SHARDS] - 1 - claimed;
    const network = orders[NETWORK];
    if (orders[PHASE] === Phase.update) {
      const [layer, first, end] = weightShards[shard];
      if (layer === LOOKUPS)
        kernels.updateLookups(network, orders[ORDER], first, end, orders[ROWS]);
      else kernels.adamUpdate(network, orders[ORDER], layer, first, end, orders[ROWS]);
      return;
    }
    const first = shard * SHARD_ROWS;
    const rows = Math.min(SHARD_ROWS, orders[ROWS] - first);
    kernels.forward(network, orders[WEIGHTS], orders[ORDER], first, rows);
    if (orders[PHASE] === Phase.forwardAndBack) kernels.backward(network, first, rows);
  };
}
