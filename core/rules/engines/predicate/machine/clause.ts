import { type Instruction, PROCEED } from "./instructions";
import type { Pattern } from "./patterns";
import type { Procedure } from "./procedure";
import { Compound, isVariable, resolve, type Term, type Variable } from "./terms";

/** Terms with different keys cannot unify. A variable has none. */
export type Key = string | number | bigint | undefined;

export function keyOf(given: Term | undefined): Key {
  if (given === undefined) return undefined;
  const term = resolve(given);
  if (typeof term !== "object") return term;
  if (isVariable(term)) return undefined;
  return term instanceof Compound ? term.name : term.value;
}

/** A `$name` of a clause: the variable that stands for it, and its slot. */
interface Input {
  index: number;
  variable: Variable;
  slot: number;
}

/** The birth of a clause whose rule is not active. */
export const NEVER = -1;

export class Clause {
  /** For the arguments that need any work. A head of atoms and numbers is matched as it stands. */
  patterns: Pattern[] | undefined = undefined;
  inputs: Input[] | undefined = undefined;
  code: Instruction = PROCEED;
  width = 0;
  /** A call sees the clauses that were alive in the generation in which it started. */
  born = 0;
  died: number | undefined = undefined;
  /** It has died, but keeps its place so that it can be brought back. */
  isHeld = false;
  /** How often its head has unified. */
  uses = 0;
  /** Its size in compounds, if it was asserted. */
  cells = 0;

  /** `rule` is −1 for a clause that was asserted, or is the library's. */
  constructor(
    readonly procedure: Procedure,
    readonly head: readonly Term[],
    readonly body: Term,
    readonly rule: number,
  ) {}
}

export class Link {
  declare readonly clause: Clause;
  /** Of the clause's first argument, if it is to be compared. */
  declare readonly key: Key;
  declare next: Link | undefined;

  constructor(clause: Clause, key: Key) {
    this.clause = clause;
    this.key = key;
    this.next = undefined;
  }
}

/** The first link from here on whose clause a call can see, and might match. */
export function nextCandidate(from: Link | undefined, key: Key, now: number): Link | undefined {
  for (let link = from; link !== undefined; link = link.next) {
    if (key !== undefined && link.key !== key && link.key !== undefined) continue;
    const { born, died } = link.clause;
    if (born <= now && born !== NEVER && (died === undefined || now < died)) return link;
  }
  return undefined;
}
