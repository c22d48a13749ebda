import { CONSTANT, endOfFact } from "../grammar/plainFacts";
import type { RuleSyntax, Span, Term } from "../syntax/tree";
import type { Node } from "./nodes";

const ARGUMENT = new RegExp(CONSTANT, "y");

/** A `PlainFact` node for each rule of a `PlainFacts` token. */
export function splitPlainFacts(source: string, { from, to, children }: Node): Node[] {
  const nodes: Node[] = [];
  for (let end = from; end < to;) {
    const start = source.indexOf(":", end);
    end = endOfFact(source, start);
    nodes.push({ name: "PlainFact", from: start, to: end, children, broken: false });
  }
  return nodes;
}

/** The rule of a `PlainFact` node: the same that `buildRule` would make of its parts. */
export function buildPlainFact(source: string, rule: Span): RuleSyntax {
  const { to } = rule;
  const from = afterSpaces(source, rule.from + 1);
  let at = source.indexOf("(", from);
  const name = source.slice(from, at);
  const items: Term[] = [];
  do {
    const start = (ARGUMENT.lastIndex = afterSpaces(source, at + 1));
    ARGUMENT.test(source);
    at = ARGUMENT.lastIndex;
    items.push(constantAt(source, start, at));
  } while (source[at] === ",");
  // The copy has no room to spare.
  const term: Term = { kind: "compound", name, arguments: items.slice(), from, to: to - 1 };
  return { kind: "rule", body: { kind: "clause", term, from, to }, from: rule.from, to };
}

function afterSpaces(source: string, at: number): number {
  while (source[at] === " ") at++;
  return at;
}

function constantAt(source: string, from: number, to: number): Term {
  const first = source[from];
  if (first === '"') return { kind: "string", value: source.slice(from + 1, to - 1), from, to };
  if (first === "'") return { kind: "atom", name: source.slice(from + 1, to - 1), from, to };
  const written = source.slice(from, to);
  if (first >= "a") return { kind: "atom", name: written, from, to };
  const integer = !written.includes(".");
  // There is no integer −0.
  return {
    kind: "number",
    value: integer ? Number(written) || 0 : Number(written),
    integer,
    from,
    to,
  };
}
