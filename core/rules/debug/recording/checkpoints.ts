import type { Struct } from "../../runtime/values";
import type { Journal } from "../journal/journal";
import * as Kind from "../journal/kinds";

/** A checkpoint lies after each stretch of this many steps. */
export const STRETCH = 1 << 16;

/** The few records of a stretch that decide the state at either end of it. */
export interface Shortcut {
  /** To undo, latest first: each place's first write. */
  backwards: Int32Array;
  /** To redo, in order: each place's last write. */
  forwards: Int32Array;
}

const WRITES = Kind.VARIABLE_WRITES | Kind.kinds(Kind.FIELD, Kind.CYCLE);

/** The way across each whole stretch. Stretch i holds the steps after i × STRETCH. */
export function findShortcuts(journal: Journal, fieldCount: number): Shortcut[] {
  const placeOf = (step: number, kind: number): number => {
    if (kind === Kind.FIELD)
      return journal.object<Struct>(step).$serial * fieldCount + journal.subject(step);
    return kind === Kind.CYCLE ? -1 : -2 - journal.subject(step);
  };
  return Array.from({ length: Math.floor((journal.length - 1) / STRETCH) }, (_, stretch) => {
    const slots = new Map<number, number>();
    const [firsts, lasts]: number[][] = [[], []];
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
