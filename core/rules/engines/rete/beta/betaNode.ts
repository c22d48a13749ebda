import type { FieldUse } from "../../patterns/fieldUse";
import type { Agenda } from "./agenda";
import type { SelectorNode } from "./selectorNode";
import { FRESH, killChildren, newToken, type Token } from "./token";
import { TokenQueue } from "./tokenQueue";

/** The nodes of one rule, by depth: one for each selector, and then the rule's own. */
export type Path = readonly BetaNode[];

/** A step on the way to one or more rules. It does nothing with a token until one of them asks. */
export abstract class BetaNode {
  readonly depth: number;
  readonly queue = new TokenQueue();
  /** Of the rules that it leads to. */
  readonly ranks: number[] = [];
  /** The one token of a first selector. */
  private readonly root: Token | null;

  constructor(
    readonly parent: SelectorNode | null,
    private readonly agenda: Agenda,
    /** How this node, and it with all after it, depend on the facts of earlier selectors. */
    readonly use: readonly (FieldUse | null)[],
    readonly useBelow: readonly (FieldUse | null)[],
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    parent?.consumers.push(this);
    this.root = parent ? null : newToken(this, null, null, null);
    if (this.root) this.queue.add(this.root);
  }

  /**
   * Works depth first along a path, from a token that is not queued, up to the first complete match
   * that may fire. Whatever is left to do is queued.
   */
  abstract search(token: Token, path: Path): Token | null;

  /** Lets go of what the node holds for a token. */
  abstract release(token: Token, mayReturn: boolean): void;

  enqueue(token: Token): void {
    if (token.isQueued) return;
    if (this.queue.size === 0) this.agenda.wake(this.ranks);
    this.queue.add(token);
  }

  /** Undoes the node's work on a token, to be done again when it is next needed. */
  restart(token: Token, mayReturn: boolean): void {
    killChildren(token, mayReturn);
    this.release(token, mayReturn);
    token.state = FRESH;
    this.enqueue(token);
  }

  tokens(): Token[] {
    if (!this.parent) return [this.root!];
    const tokens: Token[] = [];
    for (const { firstChild } of this.parent.tokens()) {
      for (let child = firstChild; child; child = child.nextSibling) {
        if (child.node === this) tokens.push(child);
      }
    }
    return tokens;
  }
}
