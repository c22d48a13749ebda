import { type Address, type Arena, fromBase64 } from "../../../kernels/arena";
import { Crew, joinCrew, type ShardWork } from "../../../kernels/crew";
import type { Invitation } from "../../kind";
import { BUILD } from "../generated/build";

export const LOSSES = { softmax: 0, logistic: 1, squared: 2, counts: 3 };

/** The first words of a booster, which assembly/booster.ts explains. */
const INTEGERS = [
  "rows",
  "heldFrom",
  "pitch",
  "outputs",
  "loss",
  "features",
  "featureCount",
  "truth",
  "scores",
  "weights",
  "rounds",
  "roundSize",
  "mostLeaves",
  "mostDepth",
  "isSymmetric",
  "mostBins",
  "leafRows",
  "choiceCount",
  "sampledUpTo",
  "seed",
] as const;
const FLOATS = ["shrinkage", "penalty"] as const;
const BOOSTER_WORDS = 128;

export type BoosterFields = Record<(typeof INTEGERS | typeof FLOATS)[number], number>;

/** The functions of assembly/, where each is documented. */
interface Exports {
  prepare(booster: Address): void;
  boost(booster: Address, rounds: number, isShared: boolean): void;
  work(booster: Address, job: number, shard: number): void;
}

interface BoostWork extends Invitation {
  memory: WebAssembly.Memory;
  state: Int32Array;
}

// The crew's orders: a job of the kernels for one booster, or whole rounds for each of a list.
const [JOB, SUBJECT, ROUNDS] = [0, 1, 2];
const WHOLE_ROUNDS = -1;

let compiled: WebAssembly.Module | undefined;

function load(memory: WebAssembly.Memory, arena?: Arena, crew?: () => Crew): Exports {
  compiled ??= new WebAssembly.Module(fromBase64(BUILD));
  const share = (booster: Address, job: number, shards: number): void => {
    crew!().orders[JOB] = job;
    crew!().orders[SUBJECT] = booster;
    crew!().run(shards);
  };
  return new WebAssembly.Instance(compiled, {
    env: { memory },
    booster: { allocate: (words: number) => arena!.allocate(words) },
    rounds: { share },
  }).exports as unknown as Exports;
}

function shardWork(kernels: Exports, memory: WebAssembly.Memory): ShardWork {
  return (shard, orders) => {
    if (orders[JOB] !== WHOLE_ROUNDS) return kernels.work(orders[SUBJECT], orders[JOB], shard);
    const booster = new Int32Array(memory.buffer, orders[SUBJECT] >>> 0)[shard];
    kernels.boost(booster, orders[ROUNDS], false);
  };
}

/** Blocks the calling thread, boosting until it is dismissed. */
export function helpToBoost({ memory, state }: BoostWork): void {
  joinCrew(state, shardWork(load(memory), memory));
}

/** Boosters that advance in step, on this thread and any that help. */
export class Boosters {
  private readonly kernels: Exports;
  private readonly crew: Crew;
  private readonly list: Address;
  private count = 0;
  private hasHelpers = false;

  constructor(
    readonly arena: Arena,
    most: number,
  ) {
    this.kernels = load(arena.memory, arena, () => this.crew);
    this.crew = new Crew(shardWork(this.kernels, arena.memory));
    this.list = arena.allocate(most);
  }

  add(fields: BoosterFields): void {
    const { arena } = this;
    const booster = arena.allocate(BOOSTER_WORDS);
    arena.integers(booster, INTEGERS.length).set(INTEGERS.map((name) => fields[name]));
    arena
      .floats(booster + 4 * INTEGERS.length, FLOATS.length)
      .set(FLOATS.map((name) => fields[name]));
    this.kernels.prepare(booster);
    arena.integers(this.list, ++this.count)[this.count - 1] = booster;
  }

  invite(): BoostWork {
    this.hasHelpers = true;
    return { to: "boosting", memory: this.arena.memory, state: this.crew.state };
  }

  /** Threads take a booster each or, with `sharesRounds`, work together on one after another. */
  boost(rounds: number, sharesRounds: boolean): void {
    if (this.hasHelpers && !sharesRounds) {
      this.crew.orders.set([WHOLE_ROUNDS, this.list, rounds]);
      return this.crew.run(this.count);
    }
    for (const booster of this.arena.integers(this.list, this.count)) {
      this.kernels.boost(booster, rounds, this.hasHelpers);
    }
  }

  close(): void {
    this.crew.dismiss();
    this.arena.release();
  }
}
