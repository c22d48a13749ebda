import type { RuleBody } from "../checked";
import { partsOf, type Term } from "../syntax/tree";
import type { Context } from "./context";
import { findVariable } from "./names";

export function checkClause(context: Context, term: Term): RuleBody {
  const resolved = resolveTerm(context, term);
  if (resolved.kind !== "compound" || resolved.name !== ":-" || resolved.arguments.length !== 2) {
    return { kind: "clause", head: resolved };
  }
  return { kind: "clause", head: resolved.arguments[0], body: resolved.arguments[1] };
}

export function hasValue(term: Term): boolean {
  if (term.kind !== "compound" && term.kind !== "list") return term.kind === "value";
  return partsOf(term).some(hasValue);
}

/** The term, or a copy in which each `$name` has its variable. */
export function resolveTerm(context: Context, term: Term): Term {
  return hasValue(term) ? resolvedCopy(context, term) : term;
}

function resolvedCopy(context: Context, term: Term): Term {
  const resolve = (part: Term): Term => resolvedCopy(context, part);
  switch (term.kind) {
    case "value":
      return {
        ...term,
        variable: findVariable(context, { text: term.name, from: term.from + 1, to: term.to })
          ?.index,
      };
    case "compound":
      return { ...term, arguments: term.arguments.map(resolve) };
    case "list":
      return { ...term, items: term.items.map(resolve), tail: term.tail && resolve(term.tail) };
    default:
      return term;
  }
}
