import { countUpTo, countWhile } from "../../../base";
import type { Value } from "../../runtime/values";

const CHUNK_BITS = 15;
const CHUNK_SIZE = 1 << CHUNK_BITS;
const IN_CHUNK = CHUNK_SIZE - 1;
const DEEPEST = (1 << 22) - 1;

// How a value is held in its number.
const NUMBER = 0;
const UNKNOWN = 1;
const BOOLEAN = 2;
const REFERENCE = 3;

/** 32 bytes a record. Texts and objects are held once each time, by their place in `references`. */
class Chunk {
  /** Kind, the two values' tags and depth in one word; then subject, link and site. */
  readonly words = new Int32Array(4 * CHUNK_SIZE);
  readonly numbers = new Float64Array(2 * CHUNK_SIZE);
  readonly references: unknown[] = [null];
}

/** A run as numbered records, whose layout `kinds.ts` gives. A record's number is its step. */
export class Journal {
  length = 0;
  private kindsHeld = 0;
  private readonly chunks = [new Chunk()];
  /** The chunk that the next record goes in. */
  private open = this.chunks[0];

  /** Keeps an object for the next record, and returns the link to it. Several follow each other. */
  keep(object: unknown): number {
    return this.open.references.push(object) - 1;
  }

  /** Adds a record that has no values, or whose values were just given. */
  add(kind: number, depth: number, subject: number, link: number, site: number): void {
    const { words } = this.open;
    const at = (this.length & IN_CHUNK) << 2;
    words[at] |= kind | ((depth < DEEPEST ? depth : DEEPEST) << 9);
    this.kindsHeld |= 1 << kind;
    words[at + 1] = subject;
    words[at + 2] = link;
    words[at + 3] = site;
    if ((++this.length & IN_CHUNK) === 0) this.chunks.push((this.open = new Chunk()));
  }

  /** Gives the next record its `before` (slot 0) or its `after` (slot 1). */
  give(slot: 0 | 1, value: unknown): void {
    const chunk = this.open;
    const at = this.length & IN_CHUNK;
    if (typeof value === "number") {
      chunk.numbers[2 * at + slot] = value;
      return;
    }
    let tag = UNKNOWN;
    if (typeof value === "boolean") {
      tag = BOOLEAN;
      chunk.numbers[2 * at + slot] = value ? 1 : 0;
    } else if (value !== null) {
      tag = REFERENCE;
      chunk.numbers[2 * at + slot] = chunk.references.push(value) - 1;
    }
    chunk.words[at << 2] |= tag << (5 + 2 * slot);
  }

  holdsAny(kinds: number): boolean {
    return (this.kindsHeld & kinds) !== 0;
  }

  kind(step: number): number {
    return this.word(step, 0) & 31;
  }

  /** Whether a record is of one of a set of kinds. */
  isIn(kinds: number, step: number): boolean {
    return ((kinds >>> this.kind(step)) & 1) === 1;
  }

  /** How many blocks, firings and goals are open around the record. */
  depth(step: number): number {
    return this.word(step, 0) >> 9;
  }

  subject(step: number): number {
    return this.word(step, 1);
  }

  link(step: number): number {
    return this.word(step, 2);
  }

  site(step: number): number {
    return this.word(step, 3);
  }

  /** One of the objects that were kept for a record. */
  object<Kept>(step: number, place = 0): Kept {
    return this.chunks[step >> CHUNK_BITS].references[this.link(step) + place] as Kept;
  }

  value(step: number, slot: 0 | 1): Value {
    const chunk = this.chunks[step >> CHUNK_BITS];
    const at = step & IN_CHUNK;
    const tag = (chunk.words[at << 2] >> (5 + 2 * slot)) & 3;
    const number = chunk.numbers[2 * at + slot];
    if (tag === NUMBER) return number;
    if (tag === REFERENCE) return chunk.references[number] as Value;
    return tag === BOOLEAN ? number === 1 : null;
  }

  before(step: number): Value {
    return this.value(step, 0);
  }

  after(step: number): Value {
    return this.value(step, 1);
  }

  private word(step: number, place: number): number {
    return this.chunks[step >> CHUNK_BITS].words[((step & IN_CHUNK) << 2) + place];
  }
}

/** The steps that concern each key, such as each variable. It is built when first asked. */
export class StepIndex {
  private built: { starts: Int32Array; steps: Int32Array } | undefined;

  /** `keyOf` gives −1 for a step that concerns no key. */
  constructor(
    private readonly stepCount: number,
    private readonly keyOf: (step: number) => number,
  ) {}

  /** The key's steps up to and including `limit`, in order. */
  upTo(key: number, limit: number): Int32Array {
    const { starts, steps } = (this.built ??= this.build());
    const own =
      key + 1 < starts.length ? steps.subarray(starts[key], starts[key + 1]) : steps.subarray(0, 0);
    return own.subarray(0, countUpTo(own, limit));
  }

  /** The key's latest accepted step that is not after `limit`, or −1. */
  latest(key: number, limit: number, accept?: (step: number) => boolean): number {
    const { starts, steps } = (this.built ??= this.build());
    if (key + 1 >= starts.length) return -1;
    for (
      let at = countUpTo(steps, limit, starts[key], starts[key + 1]) - 1;
      at >= starts[key];
      at--
    ) {
      if (!accept || accept(steps[at])) return steps[at];
    }
    return -1;
  }

  private build(): { starts: Int32Array; steps: Int32Array } {
    const keys = new Int32Array(this.stepCount);
    let largest = 0;
    for (let step = 0; step < keys.length; step++) {
      largest = Math.max(largest, (keys[step] = this.keyOf(step)));
    }
    const starts = new Int32Array(largest + 3);
    for (let step = 0; step < keys.length; step++) if (keys[step] >= 0) starts[keys[step] + 2]++;
    for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
    const steps = new Int32Array(starts[largest + 2]);
    for (let step = 0; step < keys.length; step++) {
      if (keys[step] >= 0) steps[starts[keys[step] + 1]++] = step;
    }
    return { starts, steps };
  }
}

const EVENTS = ["tested", "ranked", "lastAllowed", "explained"] as const;

/** Named like the probe's methods. */
export type EngineEvent = (typeof EVENTS)[number];

export interface Report {
  /** The step that came next. */
  step: number;
  /** Its place among all reports. */
  order: number;
  value: Value;
}

/** What engines report about rules between the steps of a journal. None of it is a step itself. */
export class Reports {
  private log: Journal | undefined;
  private index: StepIndex | undefined;

  constructor(private readonly steps: Journal) {}

  get length(): number {
    return this.log?.length ?? 0;
  }

  /** Returns the new length. */
  add(event: EngineEvent, rule: number, value: Value): number {
    const log = (this.log ??= new Journal());
    log.give(1, value);
    log.add(0, 0, keyOf(event, rule), this.steps.length, 0);
    return log.length;
  }

  /** The latest that was made between two steps of a finished run. */
  latest(event: EngineEvent, rule: number, from: number, to: number): Report | undefined {
    const { log } = this;
    if (!log) return undefined;
    this.index ??= new StepIndex(log.length, (at) => log.subject(at));
    const last = countWhile(log.length, (at) => log.link(at) <= to) - 1;
    const order = this.index.latest(keyOf(event, rule), last);
    if (order < 0 || log.link(order) <= from) return undefined;
    return { step: log.link(order), order, value: log.after(order) };
  }
}

const keyOf = (event: EngineEvent, rule: number): number =>
  rule * EVENTS.length + EVENTS.indexOf(event);
