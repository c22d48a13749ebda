import { copyOf, type Remembered, tupleKey } from "../../patterns/patternRunner";
import type { Binding, WhenRule } from "../../patterns/plan";
import type { Token } from "./tokens";

type Key = ReturnType<typeof tupleKey>;

/** What a rule remembered at some moment, and for which matches that has changed since. */
export class FiredMark {
  private readonly marked = new Map<Key, Remembered>();
  private readonly disturbed = new Set<Key>();
  /** All the rule's living tokens. */
  private readonly tokens = new Map<Key, Token>();
  private readonly keys = new Map<Token, Key>();

  constructor(
    private readonly rule: WhenRule,
    matches: readonly Remembered[],
  ) {
    for (const match of matches) this.marked.set(tupleKey(rule, match.values), match);
  }

  add(token: Token, values: Binding): void {
    const key = tupleKey(this.rule, values);
    this.tokens.set(key, token);
    this.keys.set(token, key);
  }

  remove(token: Token): void {
    this.tokens.delete(this.keys.get(token)!);
    this.keys.delete(token);
  }

  tokenOf(key: Key): Token | undefined {
    return this.tokens.get(key);
  }

  disturb(token: Token): void {
    this.disturbed.add(this.keys.get(token)!);
  }

  disturbCarried({ values }: Remembered): void {
    this.disturbed.add(tupleKey(this.rule, values));
  }

  /** Offers each disturbed match, with a copy of what was remembered of it, if anything. */
  rewind(putBack: (key: Key, match: Remembered | undefined) => void): void {
    for (const key of this.disturbed) {
      const match = this.marked.get(key);
      putBack(key, match && copyOf(match));
    }
    this.disturbed.clear();
  }
}
