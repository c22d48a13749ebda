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

export function subjectsIn(boxes: readonly Box[]): Set<Subject> {
  const subjects = new Set<Subject>();
  const note = (_: Ranges, subject: Subject): unknown => subjects.add(subject);
  for (const box of boxes) box.forEach(note);
  return subjects;
}

/** Whether the box surely holds a real case: its subjects can be chosen one by one. */
export function isAttainable(box: Box): boolean {
  for (const subject of box.keys()) if (!subject.free) return false;
  const roots = new Set<string>();
  for (const subject of box.keys())
    for (const root of subject.roots) {
      if (roots.has(root)) return false;
      roots.add(root);
    }
  return true;
}

/** The boxes that allow a subject some of these values. */
export function meeting(boxes: readonly Box[], subject: Subject, ranges: Ranges): Box[] {
  const met: Box[] = [];
  for (let at = 0; at < boxes.length; at++) {
    const own = boxes[at].get(subject);
    if (!own || meet(own, ranges)) met.push(boxes[at]);
  }
  return met;
}

/** A part of `box` outside every cover; "covered" if there is none; "undecided" past the budget. */
export function findUncovered(
  box: Box,
  covers: readonly Box[],
  budget: Budget,
): Box | "covered" | "undecided" {
  // `near` has met the part in all but the subjects that have since been narrowed.
  const pending = [{ part: box, near: covers, narrowed: [...box.keys()] }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part } = next;
    let { near } = next;
    if ((budget.left -= near.length + part.size) < 0) return "undecided";
    for (const subject of next.narrowed) near = meeting(near, subject, part.get(subject)!);
    if (near.length === 0) return part;
    // The middle cover halves a table that is written in order.
    const rest = new Map(part);
    let narrowed: Subject[] = [];
    for (const [subject, ranges] of near[near.length >> 1]) {
      const own = rest.get(subject) ?? [...UNKNOWN, ...subject.values];
      const outside = without(own, ranges, subject.whole);
      if (outside.length > 0) narrowed = [subject, ...narrowed];
      for (let at = 0; at < outside.length; at += 2) {
        pending.push({
          part: new Map(rest).set(subject, outside.slice(at, at + 2)),
          near,
          narrowed,
        });
      }
      rest.set(subject, intersect(own, ranges));
    }
  }
  return "covered";
}

/** A node is split when a search first comes to it. */
interface Node {
  /** Places in the list of items. */
  items: number[];
  split?: { subject: Subject; at: number; parts: Node[] } | null;
}

const LEAF_SIZE = 12;
const SUBJECTS_TRIED = 4;
const SAMPLE_SIZE = 24;

/** Finds the boxes that meet a given one without trying every pair. */
export class BoxIndex<Item extends { box: Box }> {
  private readonly root: Node;

  /** It shares the work of an `earlier` index that has the same boxes. */
  constructor(
    private readonly items: readonly Item[],
    earlier?: BoxIndex<Item>,
  ) {
    const isSame =
      earlier?.items.length === items.length &&
      items.every(({ box }, at) => box === earlier.items[at].box);
    this.root = isSame ? earlier.root : { items: items.map((_, at) => at) };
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
      if (node.split === undefined) node.split = splitOf(node.items, this.items);
      if (node.split) {
        const { subject, at, parts } = node.split;
        const side = sideOf(box, subject, at);
        pending.push(parts[2]);
        if (side !== 0) pending.push(parts[1]);
        if (side !== 1) pending.push(parts[0]);
        continue;
      }
      for (const place of node.items) {
        const item = this.items[place];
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
function splitOf(places: number[], items: readonly { box: Box }[]): Node["split"] {
  if (places.length <= LEAF_SIZE) return null;
  const stride = Math.ceil(places.length / SAMPLE_SIZE);
  const sampled = new Map<Subject, Ranges[]>();
  const note = (ranges: Ranges, subject: Subject): unknown =>
    sampled.get(subject)?.push(ranges) ?? sampled.set(subject, [ranges]);
  let size = 0;
  for (let at = 0; at < places.length; at += stride, size++) items[places[at]].box.forEach(note);

  const varied: Subject[] = [];
  sampled.forEach(
    (all, subject) => all.some((ranges) => ranges[0] !== all[0][0]) && varied.push(subject),
  );
  if (varied.length > 1) varied.sort((a, b) => sampled.get(b)!.length - sampled.get(a)!.length);
  let best: Node["split"] = null;
  let least = size;
  for (const subject of varied.slice(0, SUBJECTS_TRIED)) {
    const all = sampled.get(subject)!;
    const lows = new Float64Array(all.length);
    for (let each = 0; each < all.length; each++) lows[each] = all[each][0];
    lows.sort();
    let middle = all.length >> 1;
    while (lows[middle] === lows[0]) middle++;
    const at = lows[middle];
    let below = 0;
    let above = 0;
    for (const ranges of all) {
      if (ranges[ranges.length - 1] < at) below++;
      else if (ranges[0] >= at) above++;
    }
    const searched = size - Math.min(below, above);
    if (searched >= least) continue;
    least = searched;
    best = { subject, at, parts: [{ items: [] }, { items: [] }, { items: [] }] };
  }
  if (best)
    for (const place of places)
      best.parts[sideOf(items[place].box, best.subject, best.at)].items.push(place);
  return best;
}
