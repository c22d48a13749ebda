import { parseRuleset } from "../../../language/parse/parse";
import { argumentsOf, rulesIn } from "../../../language/syntax/tree";
import type { Encoded } from "../machine/encoding";
import { SyntaxEncoder } from "../syntaxEncoder";
import { LIBRARY_CLAUSES } from "./libraryClauses";

/** The library's clauses by `name/arity`. The build calls this, so that no run has to. */
export function readLibrary(): Record<string, Encoded[]> {
  const rules = LIBRARY_CLAUSES.replace(/^(?=\S)/gm, ": ");
  const { syntax, findings } = parseRuleset(`ruleset L { void p() using Predicate {${rules}} }`);
  if (findings.length > 0) throw new Error(`the Prolog library is faulty: ${findings[0].message}`);
  const library: Record<string, Encoded[]> = {};
  for (const { body } of rulesIn(syntax)) {
    if (body.kind !== "clause" || body.term.kind !== "compound") continue;
    const head = body.term.name === ":-" ? body.term.arguments[0] : body.term;
    const key = `${"name" in head ? head.name : ""}/${argumentsOf(head).length}`;
    (library[key] ??= []).push(new SyntaxEncoder().encode(body.term));
  }
  return library;
}
