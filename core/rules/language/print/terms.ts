import { backquote } from "../syntax/names";
import { INFIX_TERMS, PREFIX_TERMS } from "../syntax/operators";
import type { Term } from "../syntax/tree";

export const ARGUMENT_PRIORITY = 999;

const plainAtomPattern = (): RegExp => /^[\p{Ll}\p{Lo}][\p{L}\p{M}\p{N}_]*$/u;

/** In brackets if its operator's priority is above `highest`. */
export function printTerm(term: Term, highest = 1200): string {
  switch (term.kind) {
    case "variable":
      return term.name;
    case "value":
      return `$${/^[\p{L}\p{N}_]+$/u.test(term.name) ? term.name : backquote(term.name)}`;
    case "number":
      return term.integer || /[.e]/.test(`${term.value}`) ? `${term.value}` : `${term.value}.0`;
    case "string":
      return quoted(term.value, '"');
    case "atom":
      return term.name === "!" || term.name === "{}" ? term.name : printAtom(term.name);
    case "list":
      return `[${listed(term.items)}${term.tail ? `|${printTerm(term.tail, ARGUMENT_PRIORITY)}` : ""}]`;
    case "compound": {
      const [text, priority] = compound(term);
      return priority > highest ? `(${text})` : text;
    }
  }
}

function compound({
  name,
  arguments: parts,
}: Term & { kind: "compound" }): [text: string, priority: number] {
  const infix = parts.length === 2 && name !== "|" ? INFIX_TERMS.get(name) : undefined;
  if (infix) {
    const indicator =
      name === "/" && parts[0].kind === "atom" && parts[1].kind === "number" && parts[1].value >= 0;
    const mark = indicator ? name : name === "," ? ", " : ` ${name} `;
    return [
      printTerm(parts[0], infix.left) + mark + printTerm(parts[1], infix.right),
      infix.priority,
    ];
  }
  const prefix = parts.length === 1 ? PREFIX_TERMS.get(name) : undefined;
  if (prefix) {
    const [only] = parts;
    if (name === ":-" && only.kind === "compound" && only.name === "table") {
      const [first, ...others] = only.arguments;
      if (others.length === 0) return [`:- table ${printTerm(first, 1149)}`, prefix.priority];
    }
    const gap = name === "-" && parts[0].kind === "variable" ? "" : " ";
    return [name + gap + printTerm(parts[0], prefix.right), prefix.priority];
  }
  return [
    name === "{}" && parts.length === 1
      ? `{${printTerm(parts[0])}}`
      : `${printAtom(name)}(${listed(parts)})`,
    0,
  ];
}

/** The goals of a clause's body, to be joined by commas. */
export function printGoals(body: Term): string[] {
  const goals: string[] = [];
  let rest = body;
  for (
    ;
    rest.kind === "compound" && rest.name === "," && rest.arguments.length === 2;
    rest = rest.arguments[1]
  ) {
    goals.push(printTerm(rest.arguments[0], ARGUMENT_PRIORITY));
  }
  return [...goals, printTerm(rest, goals.length > 0 ? 1000 : 1199)];
}

/** Quotes keep an operator's name from acting as one. */
function printAtom(name: string): string {
  return plainAtomPattern().test(name) && !INFIX_TERMS.has(name) && !PREFIX_TERMS.has(name)
    ? name
    : quoted(name, "'");
}

function quoted(text: string, quote: string): string {
  const escaped = text.replace(/[\\'"\p{Cc}\p{Cs}]/gu, (char) => {
    if (char === "\\" || char === quote) return `\\${char}`;
    if (char === "'" || char === '"') return char;
    return char === "\n"
      ? "\\n"
      : char === "\t"
        ? "\\t"
        : `\\x${char.charCodeAt(0).toString(16)}\\`;
  });
  return quote + escaped + quote;
}

function listed(items: readonly Term[]): string {
  return items.map((item) => printTerm(item, ARGUMENT_PRIORITY)).join(", ");
}
