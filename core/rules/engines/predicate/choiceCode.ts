/** The JavaScript that rules out clauses before they are tried. See `compileProcedure`. */
import { type Code, literal } from "../../compiler/compiler";
import { type Clause, keyOf } from "./machine/clause";
import { Op } from "./machine/instructions";
import { Shape } from "./machine/patterns";
import { Compound, type Term } from "./machine/terms";
import { byKind, slotsIn } from "./termCode";

/** By the bits of `Compare`. */
export const COMPARISONS = ["", "<", "===", "<=", ">", "!==", ">="];

function kindOf(term: Term): string {
  if (typeof term === "string" || typeof term === "number") return typeof term;
  return term instanceof Compound ? "compound" : "other";
}

/** False only if the comparison that starts a clause would fail. It reads just the known slots. */
export function mayHold({ code }: Clause, isKnown: (slot: number) => boolean): Code {
  const first = code.op === Op.Expect ? code.next : code;
  if (first.op !== Op.Compare || first.otherwise) return "true";
  const operands = first.args.flatMap(({ shape, slot, term }) => {
    if (shape === Shape.Seen && isKnown(slot)) return `x${slot}`;
    return typeof term === "number" ? literal(term) : [];
  });
  const unsure = operands.map((operand) => `typeof ${operand}!=="number"||`).join("");
  return operands.length === 2 ? `(${unsure}${operands.join(COMPARISONS[first.slot])})` : "true";
}

/** Resolves an argument, and rules out the clauses that have another key there. */
export function narrowing(clauses: Clause[], at: number): Code {
  const terms = clauses.map(({ head }) => head[at]);
  const bitsOf = (test: (term: Term) => boolean): number =>
    terms.reduce<number>((bits, term, position) => bits | (Number(test(term)) << position), 0);
  const open = bitsOf((term) => keyOf(term) === undefined);
  const among = (kind: string, given: Code): Code => {
    const keys = new Set(terms.flatMap((it) => (kindOf(it) === kind ? (keyOf(it) ?? []) : [])));
    const cases = [...keys].map((key) => {
      const bits = open | bitsOf((it) => kindOf(it) === kind && keyOf(it) === key);
      return `${given}===${literal(key)}?${bits}:`;
    });
    return `m&=${cases.join("")}${open};`;
  };
  const it = `x${at}`;
  return byKind(it, {
    string: among("string", it),
    number: among("number", it),
    compound: among("compound", `${it}.name`),
    other: among("other", `(${it}.value??${it})`),
    free: "",
  });
}

/** What must hold for any of the clauses at these positions not to fail at once. */
export function anyOf(clauses: Clause[], positions: number[]): Code {
  const bits = new Map<Code, number>();
  for (const at of positions) {
    const clause = clauses[at];
    const test = mayHold(clause, (slot) => slot < clause.head.length);
    bits.set(test, (bits.get(test) ?? 0) | (1 << at));
  }
  return [...bits].map(([test, own]) => `(m&${own})!==0&&${test}`).join("||") || "false";
}

/** The arguments that a clause's first comparison reads. */
export function compared({ head, code }: Clause): number[] {
  const { op, args } = code.op === Op.Expect ? code.next : code;
  const slots = op === Op.Compare ? args.flatMap((it) => slotsIn(it, Shape.Seen)) : [];
  return slots.filter((slot) => slot < head.length);
}
