import type { Runner } from "../../runtime/engine";
import type { LiveRule, Reader } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { Value } from "../../runtime/values";
import { BoxIndex } from "./boxIndex";
import { Keys } from "./keys";

/** Each rule's comparisons of variables with constants, as a box. Outside it, the rule is false. */
export interface SievePlan {
  /** Stores the value of each column. */
  read(into: Value[]): void;
  /** The variable of each column, or −1. */
  variables: number[];
  /** The boxes are the whole conditions, and all rules assign the same. */
  isUniform: boolean;
  /** The rules' actions. Those that differ only in their literals share one, which reads them from `at` on. */
  acts: ((data: Float64Array, at: number, words: string[]) => void)[];
  /** Has the sorted texts of each column, and the boxes as `BoxIndex` takes them. */
  load(): { texts: string[][]; words: string[]; starts: number[]; boxes: number[] };
}

// A box has the place of its rule, and whether it is the whole condition. After its end come the
// rule's index, its act and the literals of that. So a firing reads nothing else of its rule, which
// in a long table is far from any cache.
const PLACE = 1;
const IS_EXACT = 2;
/** Sets of unknown columns that get an index of their own. */
const MOST_INDEXES = 32;
/** The index of more texts does not stay in the processor's cache, whose lines hold so many numbers. */
const MOST_CACHED = 4000;
const LINE = 8;

/** What all instances of a ruleset share of a block's plan. */
class Boxes {
  readonly data: Float64Array;
  readonly starts: number[];
  readonly words: string[];
  readonly whole: BoxIndex;
  /** For the first box, where that is all but sure to be the first hit. */
  readonly front: BoxIndex;
  readonly keys: Keys[];
  private readonly partial = new Map<number, BoxIndex>();

  constructor(plan: SievePlan) {
    const { texts, words, starts, boxes } = plan.load();
    this.data = Float64Array.from(boxes);
    this.starts = starts;
    this.words = words;
    this.keys = texts.map((sorted) => new Keys(sorted, this.data));
    this.whole = new BoxIndex(this.data, this.starts, texts.length, 0);
    const isExact = starts.every((box) => boxes[box + IS_EXACT] === 1);
    this.front = isExact ? new BoxIndex(this.data, starts, texts.length, 0, true) : this.whole;
  }

  /** Finds the rules that are not false, whatever these columns hold. */
  without(columns: number): BoxIndex {
    if (columns === 0) return this.whole;
    if (!this.partial.has(columns) && this.partial.size >= MOST_INDEXES) columns = -1;
    let index = this.partial.get(columns);
    index ??= new BoxIndex(this.data, this.starts, this.keys.length, columns);
    this.partial.set(columns, index);
    return index;
  }
}

const NONE = new Uint8Array();
const SHARED = new WeakMap<object, Boxes>();

/** What a call has looked up, from which the truths of the rules that it passed over follow. */
interface Pass {
  serial: number;
  point: number[];
  index: BoxIndex;
  /** It has judged the rules before this place. */
  reach: number;
  /** No rule in `index` was passed over: each was tested, unless its box made it true. */
  isThorough: boolean;
}

/** Judges rules in a fixed order. With a plan, it looks up the few that can hold. */
export class Sieve {
  /** After `hits`: the last rule that was unknown. */
  doubtful: LiveRule | undefined;
  readonly hooks: Pick<Runner, "truthOf" | "switching" | "foresee">;
  private readonly boxes: Boxes | undefined;
  /** Those of this cycle that no later one has overtaken, with the latest on top. */
  private readonly passes: Pass[] = [];
  private readonly values: Value[] = [];
  private cycle = -1;
  private serial = 0;
  /** For each rule that has been switched, the last pass before that. */
  private readonly switched = new Map<LiveRule, number>();
  private places: Map<LiveRule, number> | undefined;
  /** By place. */
  private readonly isActive: Uint8Array;
  /** The latest hits, and their boxes. */
  private latest: LiveRule[] | undefined;
  private readonly hitBoxes: number[] = [];
  /** Room for `foresee`. Its sum only keeps V8 from leaving the reads out. */
  private readonly ahead = { values: [] as Value[], points: [] as number[], sum: 0 };

  constructor(
    private readonly rules: readonly LiveRule[],
    private readonly runtime: Runtime,
    private readonly plan: SievePlan | null,
    /** The first active rule that is true, or all, or all together with every rule that is unknown. */
    private readonly wants: "first" | "all" | "doubts",
  ) {
    this.hooks = {};
    this.isActive = plan ? Uint8Array.from(rules, ({ active }) => Number(active)) : NONE;
    if (!plan || runtime.probe) return;
    const block = runtime.outline.blocks[rules[0].block];
    if (!SHARED.has(block)) SHARED.set(block, new Boxes(plan));
    this.boxes = SHARED.get(block);
    this.hooks.truthOf = (rule) => this.truthOf(rule);
    this.hooks.switching = (rule) => {
      const truth = this.truthOf(rule);
      if (truth !== undefined) runtime.noteTruth(rule.index, truth);
      this.switched.set(rule, this.serial);
      this.isActive[this.placeOf(rule)] ^= 1;
    };
    if (this.boxes!.keys.some(({ texts }) => texts.length > MOST_CACHED))
      this.hooks.foresee = this.foresee.bind(this);
  }

  hits(): LiveRule[] {
    const { boxes, runtime, rules, wants } = this;
    if (!boxes) {
      const hits: LiveRule[] = [];
      let doubtful: LiveRule | undefined;
      for (const rule of rules) {
        const truth = rule.active && runtime.test(rule);
        if (truth === null) doubtful = rule;
        if (truth === true && hits.push(rule) > 0 && wants === "first") break;
      }
      this.doubtful = doubtful;
      return hits;
    }
    let hits: LiveRule[] | undefined;
    // Even a search that fails, and whose error is caught, overwrites their boxes.
    this.latest = undefined;
    const { values } = this;
    this.plan!.read(values);
    const pass = this.startPass(boxes.whole);
    const { point } = pass;
    let unsure = 0;
    let isBrief = this.plan!.isUniform && wants !== "doubts";
    for (let column = 0; column < values.length; column++) {
      const value = values[column];
      if (!Number.isNaN((point[column] = boxes.keys[column].of(value)))) continue;
      unsure |= 1 << column;
      isBrief &&= value === null;
    }
    isBrief &&= unsure !== 0;
    pass.index = boxes.without(unsure);
    pass.isThorough = !isBrief;
    const index = isBrief ? boxes.whole : pass.index;
    const all = wants === "first" ? undefined : index.holding(point);
    let reach = rules.length;
    this.doubtful = undefined;
    for (let at = 0, box = -1; ; at++) {
      if (all) box = at < all.length ? all[at] : -1;
      else box = (at === 0 && unsure === 0 ? boxes.front : index).next(point, box);
      if (box < 0) break;
      const place = boxes.data[box + PLACE] | 0;
      const rule = rules[place];
      if (this.isActive[place] === 0) continue;
      pass.reach = place;
      const isSure = index === boxes.whole && boxes.data[box + IS_EXACT] === 1;
      const truth = isSure || runtime.test(rule);
      if (truth === null) this.doubtful = rule;
      if (truth !== true) continue;
      // To push on an empty list would make room for seventeen.
      if (hits) hits.push(rule);
      else hits = [rule];
      this.hitBoxes[hits.length - 1] = box;
      if (all) continue;
      reach = place + 1;
      break;
    }
    pass.reach = reach;
    if (isBrief) this.findDoubt(pass);
    return (this.latest = hits ?? []);
  }

  /** As `runtime.fire` for one of some hits, and quicker while they are the latest. */
  fire(hits: readonly LiveRule[], at: number): void {
    const { boxes, runtime } = this;
    const rule = hits[at];
    if (!boxes || hits !== this.latest || runtime.isQuiet) return runtime.fire(rule);
    const { data, words } = boxes;
    const end = data[this.hitBoxes[at]] | 0;
    runtime.rule = rule;
    runtime.facts = undefined;
    if (--runtime.budget < 0) runtime.outOfSteps();
    if (--runtime.untilCheck < 0) runtime.checkMemory();
    runtime.count(data[end] | 0);
    runtime.firedInCall[this.rules[0].block]++;
    this.plan!.acts[data[end + 1] | 0](data, end, words);
  }

  /**
   * A row waits for memory about ten times in turn, on its way from a text to a rule's count. Here
   * many rows make each of those reads in one short loop, so that their waits overlap.
   */
  private foresee(readers: readonly (Reader | undefined)[], from: number, to: number): void {
    const { runtime, rules, isActive } = this;
    const { keys, data, front, whole } = this.boxes!;
    const { values, points } = this.ahead;
    const count = to - from;
    let sum = 0;
    for (let column = 0; column < keys.length; column++) {
      const read = readers[this.plan!.variables[column]];
      for (let at = 0; at < count; at++) values[at] = read ? read(from + at, runtime) : null;
      for (let at = 0; at < count; at++) if (typeof values[at] === "string") sum++;
      for (let at = 0; at < count; at++) points[column * count + at] = keys[column].of(values[at]);
    }
    const { items, count: found } = (this.wants === "first" ? front : whole).near(points, count);
    const last = data.length - 1;
    for (let at = 0; at < found; at++)
      sum += data[items[at]] + data[Math.min(items[at] + LINE, last)];
    for (let at = 0; at < found; at++) {
      const place = data[items[at] + PLACE] | 0;
      const rule = data[data[items[at]] | 0] | 0;
      sum += runtime.fired[rule] + runtime.firedBefore[rule] + isActive[place];
      if (rules[place] === undefined) sum++;
    }
    this.ahead.sum = sum;
  }

  private placeOf(rule: LiveRule): number {
    this.places ??= new Map(this.rules.map((each, place) => [each, place]));
    return this.places.get(rule) ?? this.rules.length;
  }

  /** Tests the first rule that is unknown, which stands for all of them. */
  private findDoubt({ point, index, reach }: Pass): void {
    const { data, whole } = this.boxes!;
    for (let box = index.next(point, -1); box >= 0; box = index.next(point, box)) {
      const place = data[box + PLACE];
      if (place >= reach) return;
      const rule = this.rules[place];
      if (rule.active && !whole.holds(box, point) && this.runtime.test(rule) === null) return;
    }
  }

  /** A cycle's first uses an old one again, since a row's garbage would drive the index from the cache. */
  private startPass(index: BoxIndex): Pass {
    const { passes } = this;
    const { cycles, isQuiet } = this.runtime;
    const isFirst = !isQuiet && this.cycle !== cycles;
    const pass = (isFirst && passes[0]) || {
      serial: 0,
      point: [],
      index,
      reach: 0,
      isThorough: true,
    };
    pass.serial = ++this.serial;
    pass.reach = 0;
    if (isQuiet) return pass;
    this.cycle = cycles;
    if (isFirst) {
      passes[0] = pass;
      while (passes.length > 1) passes.pop();
      return pass;
    }
    const latest = passes.pop()!;
    while (passes.length > 0 && passes.at(-1)!.reach <= latest.reach) passes.pop();
    passes.push(latest, pass);
    return pass;
  }

  /** Undefined where `runtime.truths` has the answer. */
  private truthOf(rule: LiveRule): boolean | null | undefined {
    if (this.cycle !== this.runtime.cycles || !rule.active) return undefined;
    const place = this.placeOf(rule);
    const pass = this.passes.findLast(({ reach }) => place < reach);
    if (!pass || pass.serial <= (this.switched.get(rule) ?? 0)) return undefined;
    const { data, starts, whole } = this.boxes!;
    const box = starts[place];
    if (!pass.index.holds(box, pass.point)) return false;
    if (!pass.isThorough) return whole.holds(box, pass.point) || null;
    return pass.index === whole && data[box + IS_EXACT] === 1 ? true : undefined;
  }
}
