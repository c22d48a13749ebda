import type { Runtime } from "../../runtime/runtime";
import type { Struct, Value } from "../../runtime/values";
import type { Journal } from "../journal/journal";
import * as Kind from "../journal/kinds";
import type { Patch } from "../journal/patches";
import type { Recorder } from "../journal/recorder";

/** A checkpoint lies after each stretch of this many steps. */
const STRETCH = 1 << 16;

/** The few records of a stretch that decide the state at either end of it. */
interface Shortcut {
  /** To undo, latest first: each place's first write. */
  backwards: Int32Array;
  /** To redo, in order: each place's last write. */
  forwards: Int32Array;
}

const WRITES = Kind.VARIABLE_WRITES | Kind.kinds(Kind.FIELD, Kind.CYCLE);

/** The way across each whole stretch. Stretch i holds the steps after i × STRETCH. */
function findShortcuts(journal: Journal, fieldCount: number): Shortcut[] {
  const placeOf = (step: number, kind: number): number => {
    if (kind === Kind.FIELD)
      return journal.object<Struct>(step).$serial * fieldCount + journal.subject(step);
    return kind === Kind.CYCLE ? -1 : -2 - journal.subject(step);
  };
  return Array.from({ length: Math.floor((journal.length - 1) / STRETCH) }, (_, stretch) => {
    const slots = new Map<number, number>();
    const firsts: number[] = [];
    const lasts: number[] = [];
    for (let step = stretch * STRETCH + 1; step <= (stretch + 1) * STRETCH; step++) {
      const kind = journal.kind(step);
      // A change within a container builds on the one before it, so none can be left out.
      if (Kind.isIn(Kind.CONTAINER_CHANGES, kind)) lasts[firsts.push(step) - 1] = step;
      if (!Kind.isIn(WRITES, kind)) continue;
      const place = placeOf(step, kind);
      let slot = slots.get(place);
      if (slot === undefined) slots.set(place, (slot = firsts.push(step) - 1));
      lasts[slot] = step;
    }
    return { backwards: Int32Array.from(firsts).reverse(), forwards: Int32Array.from(lasts) };
  });
}

const UNCHANGING = Kind.kinds(
  Kind.ENTER,
  Kind.LEAVE,
  Kind.SKIP,
  Kind.REARM,
  Kind.LOCAL,
  Kind.ASSERT,
);

/** Puts the run's own variables and objects as they were at a step, by undoing and redoing. */
export class Cursor {
  /** Every record up to and including this one is in effect. */
  step: number;
  private shortcuts: Shortcut[] = [];
  private readonly journal: Journal;
  private readonly runtime: Runtime;
  private readonly fieldKeys: `f${number}`[];

  constructor({ ruleset, journal }: Recorder, runtime: Runtime) {
    this.journal = journal;
    this.runtime = runtime;
    this.step = this.journal.length - 1;
    const widest = Math.max(0, ...ruleset.classes.map(({ fields }) => fields.length));
    this.fieldKeys = Array.from({ length: widest }, (_, field) => `f${field}` as const);
  }

  /** Takes one pass over the journal, and makes long jumps quick. */
  setCheckpoints(): void {
    this.shortcuts = findShortcuts(this.journal, this.fieldKeys.length);
  }

  goTo(target: number): void {
    if (target === this.step) return;
    const patched = new Set<Patch>();
    let { step } = this;
    while (step !== target) {
      const side = target > step ? 1 : 0;
      const canSkip = step % STRETCH === 0 && Math.abs(target - step) >= STRETCH;
      const shortcut = canSkip ? this.shortcuts[step / STRETCH - 1 + side] : undefined;
      if (shortcut) {
        const records = side === 1 ? shortcut.forwards : shortcut.backwards;
        for (let at = 0; at < records.length; at++) this.apply(records[at], side, patched);
        step += side === 1 ? STRETCH : -STRETCH;
      } else if (side === 1) this.apply(++step, 1, patched);
      else this.apply(step--, 0, patched);
    }
    for (const patch of patched) patch.settle();
    this.step = target;
  }

  /** Makes a record's `before` (side 0) or its `after` (side 1) the truth. */
  private apply(step: number, side: 0 | 1, patched: Set<Patch>): void {
    const { journal } = this;
    const kind = journal.kind(step);
    if (Kind.isIn(UNCHANGING, kind)) return;
    if (Kind.isIn(Kind.VARIABLE_WRITES, kind)) {
      this.runtime.variables[journal.subject(step)] = journal.value(step, side);
    } else if (kind === Kind.FIELD) {
      const key = this.fieldKeys[journal.subject(step)];
      journal.object<Struct>(step)[key] = journal.value(step, side);
    } else if (kind === Kind.CYCLE) {
      this.setClock((journal.value(step, side) ?? journal.after(step)) as number);
    } else if (kind === Kind.ITEM) {
      journal.object<Value[]>(step)[journal.subject(step)] = journal.value(step, side);
    } else if (kind === Kind.APPEND) {
      if (side === 1) journal.object<Value[]>(step).push(journal.after(step));
      else journal.object<Value[]>(step).pop();
    } else if (kind === Kind.TOUCH) {
      const patch = journal.after(step) as Patch;
      if (side === 1) patch.redo();
      else patch.undo();
      patched.add(patch);
    }
  }

  private setClock(wall: number): void {
    const { clock } = this.runtime;
    const instant = clock.instant === undefined ? undefined : clock.instant + wall - clock.wall;
    this.runtime.clock = { wall, instant };
  }
}
