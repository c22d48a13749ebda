import type { LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";

/** Rules stand in stretches of this many, and a set of a stretch's rules is a small integer. */
export const STRETCH = 30;
/** Stands for all that conditions read besides variables. */
export const ANYTHING_ELSE = -1;

/**
 * A stretch as straight-line code. It judges and fires the `open` rules, at most `free` of them, and
 * tells the order what it did. It gives the bit of a rule that the order has to try itself, or 0.
 */
export type Stretch = (order: FixedOrder, open: number, spent: number, free: number) => number;

const placeOf = (bits: number): number => 31 - Math.clz32(bits & -bits);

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

  constructor(
    private readonly rules: readonly LiveRule[],
    private readonly runtime: Runtime,
    private readonly stretches: Stretch[] | null,
  ) {
    const outputs = new Set(runtime.outline.outputs);
    for (let from = 0; from < rules.length; from += STRETCH)
      this.standings.push(new Standing(rules.slice(from, from + STRETCH), outputs));
    rules.forEach(({ plain, conditionReads }, place) => {
      const stretch = Math.floor(place / STRETCH);
      for (const read of plain ? conditionReads : [ANYTHING_ELSE, ...conditionReads]) {
        const pairs = (this.readers[read - ANYTHING_ELSE] ??= []);
        if (pairs.at(-2) !== stretch) pairs.push(stretch, 0);
        pairs[pairs.length - 1] |= 1 << (place % STRETCH);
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
    const { judged, held, unknown } = this.standings[Math.floor(place / STRETCH)];
    const bit = 1 << (place % STRETCH);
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
      standing.open |= pairs[at + 1] & standing.active & ~standing.fired;
      if (standing.open !== 0 && pairs[at] < this.current) this.current = pairs[at];
    }
    return this.current < current;
  }

  /** What a stretch's code has done. Of the rules that it `judged`, the rest were false. */
  note(
    stretch: number,
    open: number,
    fired: number,
    judged: number,
    held: number,
    unknown: number,
    doubted: number,
  ): void {
    const { runtime } = this;
    const standing = this.standings[stretch];
    standing.open = open;
    standing.fired |= fired;
    let count = 0;
    if (runtime.isQuiet) {
      for (let bits = fired; bits !== 0; bits &= bits - 1) count++;
    } else {
      standing.judged |= judged;
      standing.held = (standing.held & ~judged) | held;
      standing.unknown = (standing.unknown & ~judged) | unknown;
      standing.doubted |= doubted;
      const { indices } = standing;
      for (let bits = fired; bits !== 0; bits &= bits - 1, count++)
        runtime.count(indices[placeOf(bits)]);
      runtime.firedInCall[standing.rules[0].block] += count;
    }
    this.left -= count;
    runtime.budget -= count;
    runtime.assignments += count;
  }

  private infer(most: number): void {
    const { runtime, standings, stretches } = this;
    if (!this.knowsActive) this.findActive();
    const isNewCycle = this.cycle !== runtime.cycles;
    this.cycle = runtime.cycles;
    for (const standing of standings) {
      standing.open = standing.active;
      standing.fired = standing.doubted = 0;
      if (isNewCycle) standing.judged = 0;
    }
    this.current = this.reached = 0;
    this.left = Math.min(most, this.rules.length + 1);
    while (this.current < standings.length && this.left > 0 && runtime.ending === 0) {
      const stretch = this.current;
      const standing = standings[stretch];
      const { open, fired, active } = standing;
      if (open === 0) {
        this.current++;
        continue;
      }
      if (stretch > this.reached) this.reached = stretch;
      // The last firing that a limit allows is never left to compiled code.
      const free = Math.min(this.left - 1, runtime.budget);
      const bit = stretches ? stretches[stretch](this, open, fired | ~active, free) : open & -open;
      if (bit !== 0) this.tryRule(standing, bit);
    }
    if (stretches) this.reportDoubts();
  }

  private tryRule(standing: Standing, bit: number): void {
    const { runtime } = this;
    const rule = standing.rules[placeOf(bit)];
    const { surprises } = runtime;
    standing.open &= ~bit;
    const truth = runtime.test(rule);
    if (!runtime.isQuiet) standing.judged &= ~bit;
    if (truth === null || (!truth && rule.otherwise === null)) return;
    standing.fired |= bit;
    this.left--;
    runtime.fire(rule, !truth);
    if (runtime.surprises !== surprises) {
      if (!this.knowsActive) this.findActive();
      for (const each of this.standings) each.open = each.active & ~each.fired;
      this.current = 0;
    }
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
    const { current, reached, left, standings } = this;
    const saved = standings.map(({ open, fired, doubted }) => ({ open, fired, doubted }));
    try {
      this.infer(most);
    } finally {
      standings.forEach((standing, at) => {
        saved[at].doubted |= standing.doubted;
        Object.assign(standing, saved[at]);
      });
      Object.assign(this, { current, reached, left });
    }
  }
}
