import type { Bucket } from "../alpha/buckets";
import type { Entry } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import { SpanTree } from "../alpha/spanTree";
import { NONE } from "../none";
import type { NodeContext, SelectorNode } from "./betaNode";
import type { Token } from "./tokens";

/**
 * Trees are made for lists that are `long`, once going through them has cost `patience` tests for
 * each fact, or has been done as often for tokens. Tests lower both.
 */
export const TREES = { long: 16, patience: 8 };
/** Finding a fact in a tree costs about as much as testing so many. */
const TESTS_FOR_A_FIND = 8;

/** Finds by their spans the facts of a bucket that a token may pass, and the tokens for a fact. */
export class Ranges {
  /** The tests of facts that a tree would have saved. */
  private wasted = 0;
  private walks = 0;
  private readonly facts = new Map<Bucket, SpanTree>();
  private readonly waiting = new Map<Bucket, SpanTree>();

  constructor(
    private readonly context: NodeContext,
    private readonly index: FactIndex,
  ) {}

  /** Notes what going through a bucket came to. */
  walked(tested: number, found: number): void {
    this.wasted = Math.max(0, this.wasted + tested - TESTS_FOR_A_FIND * found);
  }

  /** Undefined if the bucket is better gone through. */
  factsOf(bucket: Bucket): SpanTree | undefined {
    const { buckets, entries } = this.context.alpha;
    const tree = this.facts.get(bucket);
    if (tree || this.wasted < TREES.patience * this.index.size) return tree;
    let entry = buckets.oldest(bucket);
    for (let at = 1; at < TREES.long && entry !== NONE; at++) entry = entries.newer(entry);
    return entry === NONE ? undefined : this.plant(bucket);
  }

  add(entry: Entry): void {
    const tree = this.facts.get(this.context.alpha.entries.bucketOf(entry));
    if (tree) this.addTo(tree, entry);
  }

  remove(entry: Entry): void {
    takeOut(this.facts, this.context.alpha.entries.bucketOf(entry), entry);
  }

  /** For the token in hand. */
  wait(token: Token, bucket: Bucket, { plan }: SelectorNode): void {
    this.waiting.get(bucket)?.add(token, token, plan.span!(this.context.binding));
  }

  stopWaiting(token: Token, bucket: Bucket): void {
    takeOut(this.waiting, bucket, token);
  }

  /** The spans of tokens may depend on their surroundings, which those of facts never do. */
  forgetTokens(): void {
    if (this.waiting.size > 0) this.waiting.clear();
    this.walks = 0;
  }

  /**
   * The waiting tokens that a fact may pass, among others. One that is going may have changed, so
   * only a tree knows its span.
   */
  tokensFor(entry: Entry, isGoing = false): Token[] {
    const { alpha, tokens, nodes } = this.context;
    const bucket = alpha.entries.bucketOf(entry);
    const first = alpha.buckets.firstWaiting(bucket);
    if (first === NONE || (isGoing && !this.facts.has(bucket))) return tokens.waitingFrom(first);
    if (!this.waiting.has(bucket)) {
      const all = tokens.waitingFrom(first);
      if (all.length < TREES.long || this.walks++ < TREES.patience) return all;
      this.waiting.set(bucket, new SpanTree());
      for (const token of all) {
        const node = nodes[tokens.nodeOf(token)] as SelectorNode;
        node.load(token);
        this.wait(token, bucket, node);
      }
    }
    const needsTree = !isGoing && this.index.plan.role === "aggregate" && !this.facts.has(bucket);
    if (needsTree) this.plant(bucket);
    const wanted = isGoing
      ? this.facts.get(bucket)!.items.get(entry)
      : this.index.plan.span!(alpha.entries.factOf(entry));
    const found: Token[] = [];
    this.waiting.get(bucket)!.find(wanted, ({ record }) => found.push(record) < 0);
    return found;
  }

  private plant(bucket: Bucket): SpanTree {
    const { buckets, entries } = this.context.alpha;
    const tree = new SpanTree();
    for (let entry = buckets.oldest(bucket); entry !== NONE; entry = entries.newer(entry))
      this.addTo(tree, entry);
    this.facts.set(bucket, tree);
    return tree;
  }

  private addTo(tree: SpanTree, entry: Entry): void {
    const { entries } = this.context.alpha;
    tree.add(entry, entries.idOf(entry), this.index.plan.span!(entries.factOf(entry)));
  }
}

/** An empty tree goes, since its bucket's record may be used again. */
function takeOut(trees: Map<Bucket, SpanTree>, bucket: Bucket, record: number): void {
  const tree = trees.get(bucket);
  tree?.remove(record);
  if (tree?.items.size === 0) trees.delete(bucket);
}
