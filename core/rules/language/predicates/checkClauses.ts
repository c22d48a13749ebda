import { nearestName } from "../../../base";
import type { Block, Ruleset } from "../checked";
import { errorAt, type Finding, warningAt } from "../problem";
import { argumentsOf, type Term } from "../syntax/tree";
import {
  ARITHMETIC_FUNCTIONS,
  calledArguments,
  LIBRARY_PREDICATES,
  SYSTEM_PREDICATES,
} from "./library";

const ASSERTING = new Set(["assert/1", "asserta/1", "assertz/1"]);
const COMPARING = new Set(["=:=/2", "=\\=/2", "</2", ">/2", "=</2", ">=/2"]);
const MOST_SUGGESTIONS = 50;

const isOpen = (term: Term): boolean => term.kind === "variable" || term.kind === "value";

/** `name/arity` of a term that can be a goal. */
export function predicateKey(term: Term, added = 0): string | undefined {
  if (term.kind !== "atom" && term.kind !== "compound") return undefined;
  return `${term.name}/${argumentsOf(term).length + added}`;
}

function haveOneKey(a: Term, b: Term): boolean {
  if (a.kind !== "compound" || b.kind !== "compound") return false;
  return a.name === b.name && a.arguments.length === b.arguments.length;
}

/** Whether a clause's head makes it `:- dynamic seen/1.` or the like. */
function isDirective(head: Term): boolean {
  return predicateKey(head) === ":-/1";
}

/** One term, or several in a list or between commas, as a directive takes them. */
function itemsOf(term: Term): Term[] {
  if (term.kind === "list") return term.items.flatMap(itemsOf);
  return predicateKey(term) === ",/2" ? argumentsOf(term).flatMap(itemsOf) : [term];
}

/** The key of `foo/1`. */
function indicatorOf(term: Term): string | undefined {
  const [name, arity] = argumentsOf(term);
  if (predicateKey(term) !== "//2" || name.kind !== "atom" || arity.kind !== "number")
    return undefined;
  return arity.integer && arity.value >= 0 ? `${name.name}/${arity.value}` : undefined;
}

const indicatorsOf = (term: Term): string[] => itemsOf(term).flatMap((it) => indicatorOf(it) ?? []);

/** What a clause names, if it is `:- table path/2.` or the like. */
function tableItems(head: Term): Term[] | undefined {
  if (head.kind !== "compound" || head.name !== ":-" || !isDirective(head)) return undefined;
  const [directive] = head.arguments;
  return predicateKey(directive) === "table/1" ? itemsOf(argumentsOf(directive)[0]) : undefined;
}

/** `name/arity` of each predicate of a block that has a table. */
export function tabledPredicates({ rules }: Block): string[] {
  const items: Term[] = [];
  for (const { body } of rules) {
    const named = body.kind === "clause" && tableItems(body.head);
    if (named) items.push(...named);
  }
  return items.flatMap(indicatorsOf);
}

/** Follows every goal of one block. */
class Survey {
  readonly findings: Finding[] = [];
  /** The predicates that have clauses, or may be given some during a run. */
  readonly defined = new Set<string>();
  readonly calls: { key: string; term: Term }[] = [];
  /** Something is asserted whose name is not written out. */
  assertsAnything = false;
  /** What the `table` directives name. */
  readonly tabled: Term[] = [];
  private readonly written = new Set<string>();

  constructor(block: Block) {
    const bodies: Term[] = [];
    let last: Term | undefined;
    for (const { body: clause } of block.rules) {
      if (clause.kind !== "clause") continue;
      const { head, body } = clause;
      if (body) bodies.push(body);
      if (last && haveOneKey(last, head)) continue;
      this.define(head);
      last = this.defined.has(predicateKey(head) ?? "") ? head : undefined;
    }
    for (const key of this.defined) this.written.add(key);
    for (const body of bodies) this.follow(body);
    if (block.goal) this.follow(block.goal);
    for (const item of this.tabled) this.checkTable(item);
  }

  private report({ from, to }: Term, code: string, message: string, hint?: string): void {
    this.findings.push(errorAt({ from, to }, code, message, hint));
  }

  private define(head: Term): void {
    const key = predicateKey(head);
    if (key === undefined) {
      const hint = "Write a name in lower case, with any arguments in brackets: parent(tom, bob).";
      this.report(head, "bad-clause", "This cannot be the head of a clause.", hint);
    } else if (isDirective(head)) {
      const [directive] = argumentsOf(head);
      const tabled = tableItems(head);
      if (tabled) return void this.tabled.push(...tabled);
      const declared =
        predicateKey(directive) === "dynamic/1" ? indicatorsOf(argumentsOf(directive)[0]) : [];
      this.declare(declared);
      if (declared.length > 0 || predicateKey(directive) === "discontiguous/1") return;
      const message = "The only directives are dynamic and table, as in :- dynamic seen/1.";
      this.report(head, "bad-clause", message);
    } else if (key === "-->/2" || key === "?-/1") {
      const hint = "Write plain clauses, and name the goal in ARL.Goal.";
      this.report(head, "bad-clause", "Queries and grammar rules are not supported.", hint);
    } else if (SYSTEM_PREDICATES.has(key)) {
      const hint = key === ",/2" ? "End each clause with a full stop." : "Choose another name.";
      this.report(head, "bad-clause", `${key} is built in, and cannot be given clauses.`, hint);
    } else this.defined.add(key);
  }

  private checkTable(item: Term): void {
    const key = indicatorOf(item);
    if (key === undefined) {
      const message = "A table is declared by name and arity, as in :- table path/2.";
      const hint = "Modes are not supported: for the least answer, use aggregate_all(min(X), …).";
      const hasModes = item.kind === "compound" && /^\p{L}/u.test(item.name);
      this.report(item, "bad-clause", message, hasModes ? hint : undefined);
    } else if (!this.defined.has(key) && !(this.assertsAnything && !SYSTEM_PREDICATES.has(key))) {
      const message = `The predicate ${key} has no clauses in this block, so it cannot have a table.`;
      this.report(item, "unknown-predicate", message, suggest(key, this.defined));
    } else this.defined.add(key);
  }

  private declare(keys: string[]): void {
    for (const key of keys) if (!SYSTEM_PREDICATES.has(key)) this.defined.add(key);
  }

  private follow(root: Term): void {
    const pending: [Term, number][] = [[root, 0]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [term, added] = next;
      if (isOpen(term)) continue;
      const key = predicateKey(term, added);
      if (key === undefined || !("name" in term)) {
        this.report(
          term,
          "bad-goal",
          "This is not a goal: a number, string or list cannot be called.",
        );
        continue;
      }
      this.calls.push({ key, term });
      if (this.written.has(key)) continue;
      const given = argumentsOf(term);
      for (const [position, more] of calledArguments(term.name, given.length + added)) {
        if (position < given.length) pending.push([given[position], more]);
      }
      if (term.name === ">>" && given.length === 2 && given[0].kind === "list") {
        pending.push([given[1], Math.max(0, added - given[0].items.length)]);
      }
      if (added > 0) this.assertsAnything ||= ASSERTING.has(key);
      else if (ASSERTING.has(key) || key === "retractall/1") {
        const [head, body] = predicateKey(given[0]) === ":-/2" ? argumentsOf(given[0]) : given;
        if (isOpen(head)) this.assertsAnything = true;
        else this.define(head);
        if (body) pending.push([body, 0]);
      } else if (key === "dynamic/1") this.declare(indicatorsOf(given[0]));
      else if (key === "is/2") this.checkArithmetic([given[1]]);
      else if (COMPARING.has(key)) this.checkArithmetic([...given]);
    }
  }

  private checkArithmetic(pending: Term[]): void {
    for (let term = pending.pop(); term; term = pending.pop()) {
      const key = predicateKey(term);
      if (key === undefined) continue;
      if (ARITHMETIC_FUNCTIONS.has(key)) pending.push(...argumentsOf(term));
      else {
        const hint =
          term.kind === "atom"
            ? `A variable starts with a capital, and one of the ruleset is written $${term.name}.`
            : suggest(key, ARITHMETIC_FUNCTIONS);
        this.report(term, "unknown-function", `${key} is not an arithmetic function.`, hint);
      }
    }
  }
}

function suggest(key: string, known: Iterable<string>): string | undefined {
  const keys = [...known];
  const name = key.slice(0, key.lastIndexOf("/") + 1);
  const nearest = keys.find((other) => other.startsWith(name)) ?? nearestName(key, keys);
  return nearest && `Did you mean ${nearest}?`;
}

/** `declared` are those that a block defines or asserts: calling one that has no clauses just fails. */
export function surveyPredicates(block: Block): { declared: string[]; tabled: string[] } {
  const { defined, tabled } = new Survey(block);
  return { declared: [...defined], tabled: tabled.flatMap(indicatorsOf) };
}

function checkBlock(block: Block): Finding[] {
  const { findings, defined, calls, assertsAnything } = new Survey(block);
  const known = new Set([...defined, ...SYSTEM_PREDICATES, ...LIBRARY_PREDICATES]);
  const unknown = calls.filter(({ key }) => !known.has(key));
  const unknownFindings = unknown.map(({ key, term }, count): Finding => {
    const nearest = count < MOST_SUGGESTIONS ? suggest(key, known) : undefined;
    return (assertsAnything ? warningAt : errorAt)(
      term,
      "unknown-predicate",
      `The predicate ${key} has no clauses in this block, and is not built in.`,
      nearest ?? "Give it a clause, or assert one before it is called.",
    );
  });
  return [...findings, ...unknownFindings];
}

/** Faults in the clauses and goals of a ruleset's Predicate blocks. */
export function checkClauses(ruleset: Ruleset): Finding[] {
  return ruleset.blocks.filter(({ engine }) => engine === "Predicate").flatMap(checkBlock);
}
