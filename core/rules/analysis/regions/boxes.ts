import { intersect, meet, type Ranges, UNKNOWN, without } from "./ranges";
import type { Subject } from "./subjects";

/** The cases in which each subject has a value in its ranges. Other subjects may be anything. */
export type Box = ReadonlyMap<Subject, Ranges>;

/** How much more searching a check may do, so that no ruleset makes the editor wait. */
export interface Budget {
  left: number;
}

export function boxesMeet(a: Box, b: Box): boolean {
  for (const subject of a.keys()) {
    const other = b.get(subject);
    if (other && !meet(a.get(subject)!, other)) return false;
  }
  return true;
}

export function intersectBoxes(a: Box, b: Box): Box | undefined {
  if (!boxesMeet(a, b)) return undefined;
  const shared = new Map(a);
  for (const [subject, ranges] of b) {
    const other = a.get(subject);
    shared.set(subject, other ? intersect(ranges, other) : ranges);
  }
  return shared;
}

/** Whether the box surely holds a real case: its subjects can be chosen one by one. */
export function isAttainable(box: Box): boolean {
  const roots = [...box.keys()].flatMap((subject) => subject.roots);
  return [...box.keys()].every((subject) => subject.free) && new Set(roots).size === roots.length;
}

/** A part of `box` outside every cover; "covered" if there is none; "undecided" past the budget. */
export function findUncovered(
  box: Box,
  covers: readonly Box[],
  budget: Budget,
): Box | "covered" | "undecided" {
  const pending = [{ part: box, near: covers }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part } = next;
    if ((budget.left -= next.near.length + part.size) < 0) return "undecided";
    const near = next.near.filter((cover) => boxesMeet(cover, part));
    if (near.length === 0) return part;
    // The middle cover halves a table that is written in order.
    const rest = new Map(part);
    for (const [subject, ranges] of near[near.length >> 1]) {
      const own = rest.get(subject) ?? [...UNKNOWN, ...subject.values];
      const outside = without(own, ranges, subject.whole);
      for (let at = 0; at < outside.length; at += 2) {
        pending.push({ part: new Map(rest).set(subject, outside.slice(at, at + 2)), near });
      }
      rest.set(subject, intersect(own, ranges));
    }
  }
  return "covered";
}
