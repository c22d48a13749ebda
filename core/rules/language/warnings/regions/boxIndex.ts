import { type Box, boxesMeet, type Budget } from "./boxes";
import type { Subject } from "./subjects";

interface Split<Item> {
  subject: Subject;
  at: number;
  /** Wholly below `at`, wholly from it up, and the rest. */
  parts: [Item[], Item[], Item[]];
}

type Node<Item> = Item[] | { subject: Subject; at: number; parts: Node<Item>[] };

const LEAF_SIZE = 8;
const SUBJECTS_TRIED = 4;

/** Finds the boxes that meet a given one without trying every pair. */
export class BoxIndex<Item extends { box: Box }> {
  private readonly root: Node<Item>;

  constructor(items: Item[]) {
    this.root = build(items);
  }

  /** The first item that meets `box` and is accepted, if the budget lasts. */
  find(box: Box, budget: Budget, accept: (item: Item) => boolean): Item | undefined {
    const pending = [this.root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (Array.isArray(node)) {
        for (const item of node) {
          if (budget.left-- < 0) return undefined;
          if (boxesMeet(box, item.box) && accept(item)) return item;
        }
        continue;
      }
      const side = sideOf(box, node.subject, node.at);
      pending.push(node.parts[2]);
      if (side !== 0) pending.push(node.parts[1]);
      if (side !== 1) pending.push(node.parts[0]);
    }
    return undefined;
  }
}

function sideOf(box: Box, subject: Subject, at: number): 0 | 1 | 2 {
  const ranges = box.get(subject);
  if (!ranges) return 2;
  return ranges[ranges.length - 1] < at ? 0 : ranges[0] >= at ? 1 : 2;
}

function build<Item extends { box: Box }>(items: Item[]): Node<Item> {
  if (items.length <= LEAF_SIZE) return items;
  const largest = ({ parts }: Split<Item>): number => Math.max(...parts.map((p) => p.length));
  const [best] = candidateSplits(items).sort((a, b) => largest(a) - largest(b));
  if (!best || largest(best) > items.length * 0.95) return items;
  return { ...best, parts: best.parts.map(build) };
}

function candidateSplits<Item extends { box: Box }>(items: Item[]): Split<Item>[] {
  const lows = new Map<Subject, number[]>();
  const stride = Math.ceil(items.length / 64);
  for (let sample = 0; sample < items.length; sample += stride) {
    for (const [subject, ranges] of items[sample].box) {
      if (!lows.get(subject)?.push(ranges[0])) lows.set(subject, [ranges[0]]);
    }
  }
  return [...lows]
    .map(([subject, values]) => ({ subject, values: values.sort((a, b) => a - b) }))
    .filter(({ values }) => values[0] !== values.at(-1))
    .sort((a, b) => b.values.length - a.values.length)
    .slice(0, SUBJECTS_TRIED)
    .map(({ subject, values }) => {
      const at = values.slice(values.length >> 1).find((value) => value > values[0])!;
      const parts: Split<Item>["parts"] = [[], [], []];
      for (const item of items) parts[sideOf(item.box, subject, at)].push(item);
      return { subject, at, parts };
    });
}
