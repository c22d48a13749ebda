/**
 * Sets of lists of terms, which are the same if they differ only in their variables. Each is kept as
 * a few integers, so that millions cost the garbage collector nothing, and the cache little.
 */
import { encodeTerm } from "./encoding";
import { Compound, isVariable, resolve, type Term, type Variable } from "./terms";
import { WalkGuard } from "./walk";

/** The two lowest bits of a token. A compound's is followed by that of its name. */
const enum Tag {
  Constant,
  Integer,
  Variable,
  Compound,
}

function withRoom(items: Int32Array, length: number): Int32Array {
  if (length <= items.length) return items;
  const larger = new Int32Array(2 * length);
  larger.set(items);
  return larger;
}

function mix(hash: number, token: number): number {
  const mixed = Math.imul(hash ^ token, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

const NONE = new Int32Array(0);

/** The latest list of terms that was read, as tokens. */
export class Variant {
  tokens: Int32Array = NONE;
  length = 0;
  /** In order, if it has any. */
  variables: Map<Variable, number> | undefined;
  compounds = 0;
  private readonly constants = new Map<unknown, number>();
  private readonly boxed = new Map<unknown, number>();

  read(terms: readonly Term[], from: number): this {
    this.variables = undefined;
    this.length = this.compounds = 0;
    for (let at = from; at < terms.length; at++) {
      const term = resolve(terms[at]);
      if (term instanceof Compound) this.pushCompound(term);
      else this.push(this.tokenOf(term));
    }
    return this;
  }

  private push(token: number): void {
    if (this.length === this.tokens.length) this.tokens = withRoom(this.tokens, this.length + 8);
    this.tokens[this.length++] = token;
  }

  private pushCompound(root: Compound): void {
    const guard = new WalkGuard();
    const pending: Term[] = [root];
    while (pending.length > 0) {
      const term = resolve(pending.pop() as Term);
      if (term instanceof Compound) {
        guard.visit(term);
        this.push((term.arity << 2) | Tag.Compound);
        this.push(this.tokenOf(term.name));
        for (let at = term.arity - 1; at >= 0; at--) pending.push(term.argument(at));
      } else this.push(this.tokenOf(term));
    }
    this.compounds += guard.count;
  }

  private tokenOf(term: Term): number {
    if (typeof term === "number" && (term << 2) >> 2 === term) return (term << 2) | Tag.Integer;
    if (isVariable(term)) {
      const variables = (this.variables ??= new Map<Variable, number>());
      if (!variables.has(term)) variables.set(term, variables.size);
      return (variables.get(term)! << 2) | Tag.Variable;
    }
    const isBoxed = typeof term === "object";
    const known = isBoxed ? this.boxed : this.constants;
    const key = isBoxed ? JSON.stringify(encodeTerm(term)) : term;
    let id = known.get(key);
    if (id === undefined) known.set(key, (id = this.constants.size + this.boxed.size));
    return (id << 2) | Tag.Constant;
  }
}

/** The bits of a token that choose one of 32 neighbours. */
const NEIGHBOUR = 31 << 2;

/** No list in it may be the start of another. Use it by `add` or by `numberOf`, not both. */
export class VariantSet {
  /**
   * Triples, by open addressing, whose last is 0 only if they are free. Lists of one or two tokens that
   * differ only in their last few bits share one, with a bit for each, so that a dense relation stays
   * in the cache. Any other list has its hash, the tag of a compound, and its place in the pool.
   */
  private triples = new Int32Array(3 * 4);
  private mask = 3;
  private size = 0;
  /** The number of a list, and then its tokens. */
  private pool: Int32Array = NONE;
  private used = 0;

  /** Says whether it is new. */
  add(variant: Variant): boolean {
    const { tokens, length } = variant;
    const { size, triples, mask } = this;
    if (length === 0 || length > 2) return this.numberOf(variant) === size;
    const last = tokens[length - 1];
    const first = length === 2 ? tokens[0] : 0;
    const second = last & ~NEIGHBOUR;
    const bit = 1 << (last >> 2);
    for (let slot = mix(mix(0, first), second); ; slot++) {
      const at = 3 * (slot & mask);
      const bits = triples[at + 2];
      if (bits === 0) break;
      if (triples[at] !== first || triples[at + 1] !== second) continue;
      triples[at + 2] = bits | bit;
      return (bits & bit) === 0;
    }
    this.insert(first, second, bit);
    return true;
  }

  /** A new list gets the next number. */
  numberOf({ tokens, length }: Variant): number {
    const { triples, mask, pool, used, size } = this;
    const tag: number = Tag.Compound;
    let hash = 0;
    for (let at = 0; at < length; at++) hash = mix(hash, tokens[at]);
    for (let slot = mix(mix(0, hash), tag); ; slot++) {
      const at = 3 * (slot & mask);
      const place = triples[at + 2];
      if (place === 0) break;
      if (triples[at] !== hash || triples[at + 1] !== tag) continue;
      let same = 0;
      while (same < length && tokens[same] === pool[place + same]) same++;
      if (same === length) return pool[place - 1];
    }
    const larger = (this.pool = withRoom(pool, (this.used += length + 1)));
    larger[used] = size;
    for (let at = 0; at < length; at++) larger[used + 1 + at] = tokens[at];
    this.insert(hash, tag, used + 1);
    return size;
  }

  private insert(first: number, second: number, third: number): void {
    this.put(first, second, third);
    if (3 * ++this.size <= 2 * this.mask) return;
    const old = this.triples;
    this.triples = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    for (let at = 0; at < old.length; at += 3)
      if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
  }

  private put(first: number, second: number, third: number): void {
    const { triples, mask } = this;
    let slot = mix(mix(0, first), second) & mask;
    while (triples[3 * slot + 2] !== 0) slot = (slot + 1) & mask;
    triples[3 * slot] = first;
    triples[3 * slot + 1] = second;
    triples[3 * slot + 2] = third;
  }
}
