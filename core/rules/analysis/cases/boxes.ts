import { intersect, meet, type Ranges, UNKNOWN, without } from "./ranges";
import type { Subject } from "./subjects";

/** The cases in which each subject has a value in its ranges. Other subjects may be anything. */
export type Box = ReadonlyMap<Subject, Ranges>;

/** How much more searching a check may do, so that no ruleset makes the editor wait. */
export interface Budget {
  left: number;
}

function boxesMeet(a: Box, b: Box): boolean {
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

/** A node is split when a search first comes to it. */
interface Node<Item> {
  items: Item[];
  split?: { subject: Subject; at: number; parts: Node<Item>[] } | null;
}

const LEAF_SIZE = 12;
const SUBJECTS_TRIED = 4;
const SAMPLE_SIZE = 24;

/** Finds the boxes that meet a given one without trying every pair. */
export class BoxIndex<Item extends { box: Box }> {
  private readonly root: Node<Item>;

  constructor(items: Item[]) {
    this.root = { items };
  }

  /** The first item that meets `box` and is accepted, if the budget lasts. `isRelevant` is asked first. */
  find(
    box: Box,
    budget: Budget,
    isRelevant: (item: Item) => boolean,
    accept: (item: Item) => boolean,
  ): Item | undefined {
    const pending = [this.root];
    for (let node = pending.pop(); node && budget.left-- >= 0; node = pending.pop()) {
      if (node.split === undefined) node.split = splitOf(node.items);
      if (node.split) {
        const { subject, at, parts } = node.split;
        const side = sideOf(box, subject, at);
        pending.push(parts[2]);
        if (side !== 0) pending.push(parts[1]);
        if (side !== 1) pending.push(parts[0]);
        continue;
      }
      for (const item of node.items) {
        if (budget.left-- < 0) return undefined;
        if (isRelevant(item) && boxesMeet(box, item.box) && accept(item)) return item;
      }
    }
    return undefined;
  }
}

function sideOf(box: Box, subject: Subject, at: number): 0 | 1 | 2 {
  const ranges = box.get(subject);
  if (!ranges) return 2;
  return ranges[ranges.length - 1] < at ? 0 : ranges[0] >= at ? 1 : 2;
}

/** Three parts: the boxes wholly below a value of some subject, those from it up, and the rest. */
function splitOf<Item extends { box: Box }>(items: Item[]): Node<Item>["split"] {
  if (items.length <= LEAF_SIZE) return null;
  const stride = Math.ceil(items.length / SAMPLE_SIZE);
  const sample = items.filter((_, at) => at % stride === 0);
  const lows = new Map<Subject, number[]>();
  for (const { box } of sample) {
    box.forEach(
      (ranges, subject) => lows.get(subject)?.push(ranges[0]) ?? lows.set(subject, [ranges[0]]),
    );
  }

  const [best] = [...lows]
    .filter(([, values]) => values.some((value) => value !== values[0]))
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, SUBJECTS_TRIED)
    .map(([subject, values]) => {
      values.sort((a, b) => a - b);
      const at = values.slice(values.length >> 1).find((value) => value > values[0])!;
      const sizes = [0, 0, 0];
      for (const { box } of sample) sizes[sideOf(box, subject, at)]++;
      return { subject, at, searched: Math.max(sizes[0], sizes[1]) + sizes[2] };
    })
    .sort((a, b) => a.searched - b.searched);
  if (!best || best.searched === sample.length) return null;
  const { subject, at } = best;
  const parts: Node<Item>[] = [{ items: [] }, { items: [] }, { items: [] }];
  for (const item of items) parts[sideOf(item.box, subject, at)].items.push(item);
  return { subject, at, parts };
}
