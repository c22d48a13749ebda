import type { LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { Value } from "../../runtime/values";
import { Filter, type FilterColumn } from "./filter";
import { bitOf, placeOf, STRETCH, stretchOf } from "./stretches";

/** Stands for all that conditions read besides variables. */
export const ANYTHING_ELSE = -1;

/**
 * A stretch as code. It judges and fires the `open` rules, and tells the order what it did. Of their
 * conditions it tests only what the filters leave. It gives the bit of a rule that the order has to
 * try itself, as it must for any firing past the `free` ones, or else 0.
 */
type Stretch = (
  order: FixedOrder,
  open: number,
  live: number,
  blank: number,
  free: number,
) => number;

export interface ForwardPlan {
  stretches: Stretch[];
  /** The value of each column. */
  read(): Value[];
  columns(): FilterColumn[];
}

/** By block, for all instances of a ruleset. */
const FILTERS = new WeakMap<object, Filter[]>();

/** Where the rules of one stretch stand. */
class Standing {
  // In this call. A rule that has been judged is open again once something that it reads is set.
  open = 0;
  fired = 0;
  // In this cycle, of the rules that compiled code was the last to judge.
  judged = 0;
  held = 0;
  unknown = 0;
  /** Unknown at some time in this call. */
  doubted = 0;
  active = 0;
  /** The filters leave these possible, and find a test of these unknown. */
  possible = -1;
  blank = 0;
  /** Only these can come up in a warning about blanks: they assign an output, or also test one. */
  readonly deciding: number;
  readonly guarded: number;
  readonly indices: number[];

  constructor(
    readonly rules: readonly LiveRule[],
    outputs: ReadonlySet<number>,
  ) {
    this.indices = rules.map(({ index }) => index);
    this.deciding = this.where(({ writes }) => writes.some((each) => outputs.has(each)));
    this.guarded = this.where(({ conditionReads }) => conditionReads.some((at) => outputs.has(at)));
  }

  /** The search has gone past these, so those that the filters rule out count as false. */
  pass(bits: number): void {
    const ruledOut = bits & this.active & ~this.possible & ~this.fired;
    this.judged |= ruledOut;
    this.held &= ~ruledOut;
    this.unknown &= ~ruledOut;
  }

  /** Those that may yet fire in this call. */
  get live(): number {
    return this.active & this.possible & ~this.fired;
  }

  where(is: (rule: LiveRule) => boolean): number {
    return this.rules.reduce((bits, rule, at) => (is(rule) ? bits | (1 << at) : bits), 0);
  }
}

/** Runs a Forward block whose ranks never change, and judges a rule again only if it may have changed. */
export class FixedOrder {
  private readonly standings: Standing[] = [];
  /** By variable, after `ANYTHING_ELSE`: pairs of a stretch and those of its rules that read it. */
  private readonly readers: (number[] | undefined)[] = [];
  private places: Map<LiveRule, number> | undefined;
  private knowsActive = false;
  private cycle = -1;
  private depth = 0;
  /** The first stretch that may have an open rule, and the last that has been started. */
  private current = 0;
  private reached = 0;
  private left = 0;
  private readonly filters: Filter[] = [];
  /** Whether this call can use the plan's code. */
  private isCompiled = false;

  constructor(
    private readonly rules: readonly LiveRule[],
    private readonly runtime: Runtime,
    private readonly plan: ForwardPlan,
  ) {
    const outputs = new Set(runtime.outline.outputs);
    for (let from = 0; from < rules.length; from += STRETCH)
      this.standings.push(new Standing(rules.slice(from, from + STRETCH), outputs));
    if (plan.stretches.length > 0) {
      const block = runtime.outline.blocks[rules[0].block];
      const filterOf = (column: FilterColumn): Filter => new Filter(column, this.standings.length);
      this.filters = FILTERS.get(block) ?? plan.columns().map(filterOf);
      FILTERS.set(block, this.filters);
    }
    rules.forEach(({ plain, conditionReads }, place) => {
      const stretch = stretchOf(place);
      for (const read of plain ? conditionReads : [ANYTHING_ELSE, ...conditionReads]) {
        const pairs = (this.readers[read - ANYTHING_ELSE] ??= []);
        if (pairs.at(-2) !== stretch) pairs.push(stretch, 0);
        pairs[pairs.length - 1] |= bitOf(place);
      }
    });
  }

  /** One call of the block, with at most this many firings. */
  run(most: number): void {
    if (this.depth > 0) return this.runNested(most);
    this.depth++;
    try {
      this.infer(most);
    } finally {
      this.depth--;
    }
  }

  truthOf(rule: LiveRule): boolean | null | undefined {
    if (this.cycle !== this.runtime.cycles || rule.kind === "assertion") return undefined;
    this.places ??= new Map(this.rules.map((each, place) => [each, place]));
    const place = this.places.get(rule)!;
    const { judged, held, unknown } = this.standings[stretchOf(place)];
    const bit = bitOf(place);
    return judged & bit ? (unknown & bit ? null : (held & bit) !== 0) : undefined;
  }

  forgetActive(): void {
    this.knowsActive = false;
  }

  /** Opens the rules that read a variable. True if one is before the stretch that is running. */
  reopen(variable: number): boolean {
    const pairs = this.readers[variable - ANYTHING_ELSE];
    if (pairs === undefined) return false;
    const { current } = this;
    for (let at = 0; at < pairs.length && pairs[at] <= this.reached; at += 2) {
      const standing = this.standings[pairs[at]];
      standing.open |= pairs[at + 1] & standing.live;
      if (standing.open !== 0 && pairs[at] < this.current) this.current = pairs[at];
    }
    return this.current < current;
  }

  /** What a stretch's code has done up to the rule `last`. Of those that it `judged`, the rest were false. */
  note(
    open: number,
    fired: number,
    judged: number,
    held: number,
    unknown: number,
    doubted: number,
    last: number,
    stretch: number,
    count: number,
  ): void {
    const { runtime } = this;
    const standing = this.standings[stretch];
    standing.pass((1 << (31 - Math.clz32(judged | last))) - 1);
    standing.open = open;
    standing.fired |= fired;
    standing.judged |= judged;
    standing.held = (standing.held & ~judged) | held;
    standing.unknown = (standing.unknown & ~judged) | unknown;
    standing.doubted |= doubted;
    this.left -= count;
    runtime.firedInCall[this.rules[0].block] += count;
    runtime.budget -= count;
    runtime.untilCheck -= count;
    runtime.assignments += count;
  }

  private infer(most: number): void {
    const { runtime, standings } = this;
    const isNewCycle = this.cycle !== runtime.cycles;
    this.cycle = runtime.cycles;
    for (let at = 0; at < standings.length; at++) {
      const standing = standings[at];
      standing.fired = standing.doubted = 0;
      if (isNewCycle) standing.judged = 0;
    }
    this.reached = 0;
    this.left = most > this.rules.length ? this.rules.length + 1 : most;
    this.openAll();
    let doubted = 0;
    while (this.current < standings.length && this.left > 0 && runtime.ending === 0) {
      const stretch = this.current;
      const standing = standings[stretch];
      const { open } = standing;
      if (open === 0) {
        standing.pass(-1);
        this.current++;
        continue;
      }
      if (stretch > this.reached) this.reached = stretch;
      // A firing that meets a limit or a check is never left to compiled code.
      const free = Math.min(this.left - 1, runtime.budget, runtime.untilCheck);
      const bit = this.isCompiled
        ? this.plan.stretches[stretch](this, open, standing.live, standing.blank, free)
        : open & -open;
      doubted |= standing.doubted;
      if (bit !== 0) this.tryRule(standing, bit);
    }
    if (doubted !== 0) this.reportDoubts();
  }

  /** Starts from the top, with the variables and the active rules as they are now. */
  private openAll(): void {
    const { standings, filters } = this;
    if (!this.knowsActive) this.findActive();
    this.current = 0;
    this.isCompiled = this.plan.stretches.length > 0 && !this.runtime.isQuiet;
    for (let at = 0; at < standings.length; at++) {
      standings[at].possible = -1;
      standings[at].blank = 0;
    }
    if (this.isCompiled && filters.length > 0) this.filter(this.plan.read());
    for (let at = 0; at < standings.length; at++) standings[at].open = standings[at].live;
  }

  private filter(values: Value[]): void {
    const { standings, filters } = this;
    for (let column = 0; column < filters.length; column++) {
      const { sets, testing } = filters[column];
      const start = filters[column].find(values[column]);
      if (start >= 0) {
        for (let at = 0; at < standings.length; at++) standings[at].possible &= sets[start + at];
      } else if (values[column] === null) {
        for (let at = 0; at < standings.length; at++) standings[at].blank |= sets[testing + at];
      } else this.isCompiled = false;
    }
  }

  private tryRule(standing: Standing, bit: number): void {
    const { runtime } = this;
    const rule = standing.rules[placeOf(bit)];
    const { surprises } = runtime;
    standing.pass(bit - 1);
    standing.open &= ~bit;
    const truth = runtime.test(rule);
    if (!runtime.isQuiet) standing.judged &= ~bit;
    if (truth === null || (!truth && rule.otherwise === null)) return;
    standing.fired |= bit;
    this.left--;
    runtime.fire(rule, !truth);
    if (runtime.surprises !== surprises) return this.openAll();
    this.reopen(ANYTHING_ELSE);
    for (const written of rule.writes) this.reopen(written);
  }

  private reportDoubts(): void {
    const { runtime } = this;
    for (const { doubted, unknown, guarded, deciding, fired, indices } of this.standings) {
      if (doubted === 0) continue;
      runtime.doubts++;
      const telling = doubted & deciding & (unknown | (guarded & ~fired));
      for (let bits = telling; bits !== 0; bits &= bits - 1) runtime.doubt(indices[placeOf(bits)]);
    }
  }

  private findActive(): void {
    for (const standing of this.standings) standing.active = standing.where(({ active }) => active);
    this.knowsActive = true;
  }

  /** A block may call itself. */
  private runNested(most: number): void {
    const { current, reached, left, isCompiled, standings } = this;
    const saved = standings.map(({ open, fired, doubted, possible, blank }) => ({
      open,
      fired,
      doubted,
      possible,
      blank,
    }));
    try {
      this.infer(most);
    } finally {
      standings.forEach((standing, at) => {
        saved[at].doubted |= standing.doubted;
        Object.assign(standing, saved[at]);
      });
      Object.assign(this, { current, reached, left, isCompiled });
    }
  }
}
