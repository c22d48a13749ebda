import type { RuleSyntax, Term } from "../syntax/tree";

const ATOM = String.raw`[a-z]\w*`;
const NUMBER = String.raw`-?\d{1,15}(?:\.\d{1,20})?`;
const QUOTED = String.raw`'[^'\\\n\r]*'|"[^"\\\n\r]*"`;
const CONSTANT = `(?:${ATOM}|${NUMBER}|${QUOTED})`;
const ARGUMENT = new RegExp(CONSTANT, "y");
const FACT = new RegExp(String.raw`: *${ATOM}\(${CONSTANT}(?:, *${CONSTANT}){0,99}\)\.(?=\s)`, "y");

let name = "";

/**
 * The rule at an offset if it is like `: line(leeds, york, 25).`: the same that `buildRule` would make
 * of its parts. A long program is mostly such facts.
 */
export function plainFactAt(source: string, offset: number): RuleSyntax | undefined {
  FACT.lastIndex = offset;
  if (!FACT.test(source)) return undefined;
  const to = FACT.lastIndex;
  const from = afterSpaces(source, offset + 1);
  let at = source.indexOf("(", from);
  // Facts come in runs of one predicate, which can share its name.
  if (at - from !== name.length || !source.startsWith(name, from)) name = source.slice(from, at);
  const items: Term[] = [];
  do {
    const start = (ARGUMENT.lastIndex = afterSpaces(source, at + 1));
    ARGUMENT.test(source);
    at = ARGUMENT.lastIndex;
    items.push(constantAt(source, start, at));
  } while (source[at] === ",");
  // The copy has no room to spare.
  const term: Term = { kind: "compound", name, arguments: items.slice(), from, to: to - 1 };
  return { kind: "rule", body: { kind: "clause", term, from, to }, from: offset, to };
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
