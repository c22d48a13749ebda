import { nameOf, type Rule, type Ruleset } from "../language/checked";
import { predicateKey, tabledPredicates } from "../language/predicates/checkClauses";
import { printTerm } from "../language/print/terms";
import { type Finding, warningAt } from "../language/problem";
import { argumentsOf, partsOf, type Term } from "../language/syntax/tree";
import { quote } from "../language/quote";

interface Clause {
  rule: Rule;
  head: Term;
  /** The goals that may be called before anything else is. */
  firsts: Term[];
}

/** `left-recursion`: a clause that calls itself first, at once or through others, on no less. */
export function leftRecursionWarnings(ruleset: Ruleset): Finding[] {
  const byPredicate = new Map<string, Clause[]>();
  const tabled = new Map<number, Set<string>>();
  const isTabled = ({ block }: Rule, head: Term): boolean => {
    if (!tabled.has(block)) tabled.set(block, new Set(tabledPredicates(ruleset.blocks[block])));
    return tabled.get(block)!.has(predicateKey(head)!);
  };
  for (const rule of ruleset.rules) {
    if (rule.body.kind !== "clause" || !rule.body.body) continue;
    const { head, body } = rule.body;
    // A table ends every circle that passes through it.
    if (isTabled(rule, head)) continue;
    const firsts = firstGoals(body).filter((goal) => !shrinks(head, goal));
    const key = keyOf(rule, head);
    if (!byPredicate.has(key)) byPredicate.set(key, []);
    byPredicate.get(key)!.push({ rule, head, firsts });
  }
  const called = (rule: Rule, goal: Term): Clause[] =>
    (byPredicate.get(keyOf(rule, goal)) ?? []).filter(({ head }) => mayUnify(head, goal));
  let budget = 300_000;
  const comesBack = (start: Clause, goal: Term): boolean => {
    const reached = new Set(called(start.rule, goal));
    for (const clause of reached) {
      if (reached.has(start) || budget-- < 0) break;
      for (const first of clause.firsts)
        for (const next of called(clause.rule, first)) reached.add(next);
    }
    return reached.has(start);
  };
  return [...byPredicate.values()].flat().flatMap((clause) => {
    const goal = clause.firsts.find((first) => comesBack(clause, first));
    if (!goal) return [];
    const message = `${nameOf(clause.rule, true)} starts with ${quote(ruleset, goal)}, which leads back to it, so the search may never end.`;
    const { head } = clause;
    const name = "name" in head ? printTerm({ ...head, kind: "atom" }) : "";
    const hint = `Add :- table ${name}/${argumentsOf(head).length}. to the block, or put a goal that makes progress first.`;
    return [warningAt(goal, "left-recursion", message, hint)];
  });
}

function keyOf(rule: Rule, term: Term): string {
  return `${rule.block} ${predicateKey(term)}`;
}

function firstGoals(body: Term): Term[] {
  if (body.kind !== "compound") return body.kind === "atom" ? [body] : [];
  if (body.name === ";") return body.arguments.flatMap(firstGoals);
  return [",", "->", "\\+"].includes(body.name) ? firstGoals(body.arguments[0]) : [body];
}

function variablesIn(term: Term): string[] {
  return term.kind === "variable" ? [term.name] : partsOf(term).flatMap(variablesIn);
}

/** The goal takes a part of a list or structure in the head, as a walk down a list does. */
function shrinks(head: Term, goal: Term): boolean {
  const inner = new Set(argumentsOf(head).flatMap(partsOf).flatMap(variablesIn));
  return argumentsOf(goal).some((argument) =>
    variablesIn(argument).some((name) => inner.has(name)),
  );
}

function mayUnify(a: Term, b: Term): boolean {
  if ([a, b].some(({ kind }) => kind === "variable" || kind === "value")) return true;
  if (a.kind !== b.kind) return false;
  if ("value" in a && "value" in b) return a.value === b.value;
  if ("name" in a && "name" in b && a.name !== b.name) return false;
  const ours = argumentsOf(a);
  const theirs = argumentsOf(b);
  return ours.length === theirs.length && ours.every((part, at) => mayUnify(part, theirs[at]));
}
