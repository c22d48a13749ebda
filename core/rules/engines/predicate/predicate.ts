import { countOf, LongDecimal } from "../../../base";
import type { Type } from "../../language/types";
import type { Engine, Runner } from "../../runtime/engine";
import { fail, LimitError } from "../../runtime/errors";
import type { LiveBlock } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import { Struct, type Value } from "../../runtime/values";
import { BlockDatabase, type PredicatePlan, type SavedClauses } from "./blockDatabase";
import { Decoder, type Encoded } from "./machine/encoding";
import { Ball, OutOfSteps, Overload } from "./machine/errors";
import { Search } from "./machine/search";
import { solve } from "./machine/solve";
import {
  Compound,
  compoundOf,
  compound,
  Float,
  isCompound,
  makeList,
  NIL,
  resolve,
  splitList,
  type Term,
  Text,
  Variable,
} from "./machine/terms";
import { variableNamer, writeTerm } from "./machine/write";

const MOST_SOLUTIONS = 2_000_000;

class PredicateRunner implements Runner {
  private readonly clauses: BlockDatabase;

  constructor(
    private readonly block: LiveBlock,
    private readonly runtime: Runtime,
    private readonly plan: PredicatePlan,
  ) {
    this.clauses = new BlockDatabase(block, plan, runtime.probe !== undefined);
  }

  infer(): void {
    const { goal } = this.plan;
    if (!goal) return;
    const search = new Search(this.clauses.database, this.runtime);
    this.clauses.followRules();
    try {
      this.findSolutions(goal, search);
    } catch (error) {
      this.report(error, search);
    } finally {
      search.flush();
    }
  }

  save(): SavedClauses {
    return this.clauses.save();
  }

  mark(): () => boolean {
    return this.clauses.database.mark();
  }

  restore(saved: unknown): void {
    this.clauses.restore(saved as SavedClauses);
  }

  private findSolutions(encoded: Encoded, search: Search): void {
    const { runtime, plan, block } = this;
    const most = block.setting("MaxSolutions") ?? Infinity;
    if (typeof most !== "number" || most < 0) {
      return fail("ARL.MaxSolutions must be a number, and not negative.", block.line);
    }
    for (const index of plan.inputs) {
      search.inputs[index] = toTerm(
        runtime.variables[index],
        runtime.outline.variables[index].type,
      );
    }
    const decoder = new Decoder();
    const written = decoder.decode(encoded);
    const values = new Map<Variable, Term>();
    for (const variable of decoder.variables) values.set(variable, search.bindings.fresh());
    for (const [index, variable] of decoder.inputs ?? [])
      values.set(variable, search.inputs[index]);
    const shown = plan.shown.map(([name, at]) => ({
      name,
      term: values.get(decoder.variables[at]) as Term,
    }));

    const solutions: Value[] = (runtime.solutions = []);
    if (most === 0) return;
    const reader = new SolutionReader();
    solve(search.bindings.copy(written, values), search, () => {
      if (solutions.length === MOST_SOLUTIONS) {
        throw new Overload("The goal has more than 2,000,000 solutions. Set ARL.MaxSolutions.");
      }
      reader.startSolution();
      const solution = new Map<string, Value>();
      for (const { name, term } of shown) solution.set(name, reader.toValue(term));
      runtime.probe?.solution(solution);
      return solutions.push(solution) < most;
    });
  }

  private report(error: unknown, { culprit }: Search): never {
    const { runtime, block } = this;
    const rule = culprit >= 0 ? runtime.rules[culprit] : null;
    const { line } = rule ?? block;
    runtime.rule = rule;
    if (error instanceof Ball) {
      const { reason, hint } = describeBall(error.term);
      return fail(reason, line, hint);
    }
    if (error instanceof OutOfSteps) return runtime.outOfSteps();
    if (error instanceof Overload)
      throw new LimitError(error.message, { line, hint: this.busiest() });
    throw error;
  }

  private busiest(): string | undefined {
    const named = this.clauses.written
      .filter(({ uses }) => uses > 1000)
      .sort((a, b) => b.uses - a.uses)
      .slice(0, 3)
      .map(({ rule, uses }) => {
        const { label, line } = this.runtime.rules[rule];
        return `${label ?? `the clause at line ${line}`} (${countOf(uses, "time")})`;
      });
    return named.length > 0 ? `Tried most: ${named.join(", ")}.` : undefined;
  }
}

export const PREDICATE: Engine<PredicatePlan> = {
  start: (block, runtime, plan) => new PredicateRunner(block, runtime, plan),
};

const show = (term: Term): string => writeTerm(term, { quoted: true, spaced: true, longest: 80 });
const inWords = (term: Term): string => show(term).replaceAll("_", " ");

const ARITHMETIC = new Map([
  ["zero_divisor", "Division by zero."],
  ["undefined", "The result of the arithmetic is undefined."],
  ["float_overflow", "The result of the arithmetic is too large for a float."],
]);

/** An exception that nothing caught, for a user. */
function describeBall(given: Term): { reason: string; hint?: string } {
  const ball = resolve(given);
  const formal = isCompound(ball, "error", 2) ? resolve(ball.args[0]) : undefined;
  if (formal === "instantiation_error") {
    const hint = "Move the goal that binds it before the goal that needs it.";
    return { reason: "A goal needs a value, but its variable is not yet bound.", hint };
  }
  const { name, args } = formal instanceof Compound ? formal : { name: "", args: [] };
  const [first, second, third] = args;
  switch (`${name}/${args.length}`) {
    case "type_error/2":
      if (first === "evaluable" && show(second) === `${UNKNOWN}/0`) {
        const hint = `A $variable that is unknown is the atom null: test it with \\== null first.`;
        return { reason: "Arithmetic met an unknown value.", hint };
      }
      if (first === "evaluable") {
        return { reason: `${show(second)} is neither a number nor an arithmetic function.` };
      }
      return { reason: `A goal needs the type ${inWords(first)}, but was given ${show(second)}.` };
    case "domain_error/2":
      return { reason: `${show(second)} is not in the domain ${inWords(first)}.` };
    case "evaluation_error/1":
      return { reason: ARITHMETIC.get(show(first)) ?? `Arithmetic failed: ${inWords(first)}.` };
    case "existence_error/2": {
      const hint = "Give it a clause, or assert one before it is called.";
      return { reason: `The predicate ${show(second)} is unknown.`, hint };
    }
    case "permission_error/3":
      return { reason: `${show(third)} is built in, so its clauses cannot be read or changed.` };
    case "incomplete_table/1":
      return {
        reason: `The table of ${show(first)} depends on itself through a negation, a condition, a cut or a list of all solutions.`,
        hint: "These need all its answers. Move them to a predicate that the table does not depend on.",
      };
    case "format/1":
      return { reason: `The text cannot be formatted: ${writeTerm(first, { longest: 80 })}.` };
    default:
      return { reason: `Nothing caught the exception ${show(ball)}.` };
  }
}

// Between the values of a ruleset and Prolog's terms.

const DEEPEST = 64;
const MOST_VALUES = 30_000_000;

/** The atom for an unknown value. A free variable would match anything. */
const UNKNOWN = "null";

/** Strings become atoms, an object `Class(fields…)`, and a Date its seconds since 1970. */
function toTerm(value: Value, type?: Type, depth = 0): Term {
  if (depth > DEEPEST) throw new Overload("A value passed with $ contains itself, or is too deep.");
  if (value === null) return UNKNOWN;
  if (typeof value === "number") {
    return type?.kind !== "double" && Number.isSafeInteger(value) ? value + 0 : new Float(value);
  }
  if (typeof value !== "object") return String(value);
  const inner = (part: Value, itsType?: Type): Term => toTerm(part, itsType, depth + 1);
  if (value instanceof LongDecimal) return new Float(Number(value));
  if (value instanceof Date) return inner(value.getTime() / 1000);
  if (Array.isArray(value)) {
    const element = type?.kind === "list" ? type.element : undefined;
    return makeList(value.map((item: Value) => inner(item, element)));
  }
  if (value instanceof Map) {
    const entries = [...(value as Map<string, Value>)];
    return makeList(entries.map(([name, item]) => compound("-", name, inner(item))));
  }
  if (!(value instanceof Struct)) {
    throw new Overload("A series, table, model or time period cannot be passed with $.");
  }
  const { name, fields } = value.type;
  const args = fields.map((field, at) => inner(value[`f${at}`], field.type));
  return args.length > 0 ? compoundOf(name, args) : name;
}

/** Converts the terms of solutions. Within one, a free variable keeps one name. */
class SolutionReader {
  private nameOf: ((variable: Variable) => string) | undefined;
  private cells = 0;

  startSolution(): void {
    this.nameOf = undefined;
  }

  /** A free variable is unknown. What has no like among values is given as Prolog writes it. */
  toValue(given: Term, depth = 0): Value {
    const term = resolve(given);
    if (++this.cells > MOST_VALUES)
      throw new Overload("The solutions hold more than 30,000,000 values. Set ARL.MaxSolutions.");
    if (term === NIL) return [];
    if (typeof term !== "object") return typeof term === "bigint" ? String(term) : term;
    if (term instanceof Variable) return null;
    if (term instanceof Text) return term.value;
    if (term instanceof Float && Number.isFinite(term.value)) return term.value;
    const { items, tail } = splitList(term);
    if (tail === NIL && depth < DEEPEST) return items.map((item) => this.toValue(item, depth + 1));
    return writeTerm(term, { quoted: true, nameOf: (this.nameOf ??= variableNamer()) });
  }
}
