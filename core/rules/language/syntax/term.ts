import type { Span } from "./tree";

/** A Prolog term. Operators are compounds: `A, B` is `','(A, B)`, and `!` is an atom. */
export type Term = Span &
  (
    | { kind: "atom"; name: string }
    /** Each `_` is a variable of its own. */
    | { kind: "variable"; name: string }
    /** `integer` tells `2` from `2.0`. A minus sign next to the digits is part of the number. */
    | { kind: "number"; value: number; integer: boolean }
    | { kind: "string"; value: string }
    | { kind: "compound"; name: string; arguments: Term[] }
    /** `[]` has no items; `tail` follows a bar. */
    | { kind: "list"; items: Term[]; tail?: Term }
    /** `$name`. The checker sets `variable` to the index of the ruleset's variable. */
    | { kind: "value"; name: string; variable?: number }
  );

export function argumentsOf(term: Term): Term[] {
  return term.kind === "compound" ? term.arguments : [];
}
