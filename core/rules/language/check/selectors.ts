import type { Aggregate, Expression, Pattern, Selector } from "../checked";
import type { AggregateSyntax, PatternSyntax, SelectorSyntax } from "../syntax/tree";
import { DOUBLE, INTEGER, isNumeric, listOf, type Type } from "../types";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { coerce, described, fit, resolveType } from "./typing";

export const AGGREGATES = new Map([
  ["count", "How many facts pass."],
  ["sum", "The sum of a value over the facts; 0 over none."],
  ["min", "The least value."],
  ["max", "The greatest value."],
  ["average", "The mean of a value."],
  ["collect", "The facts, or a value of each, as a list."],
]);

/** Binds the selector's name in the checker's scope, unless it is negated or under `exists`. */
export function checkSelector(checker: Checker, syntax: SelectorSyntax): Selector {
  if (syntax.kind === "aggregate") return checkAggregate(checker, syntax);
  const own = syntax.quantifier ? checker.within(checker.scope.inner()) : checker;
  return { kind: syntax.quantifier ?? "fact", ...checkPattern(own, syntax) };
}

function checkPattern(checker: Checker, syntax: PatternSyntax): Pattern {
  const { context, scope } = checker;
  const { from, to } = syntax;
  let type = resolveType(context, syntax.type);
  if (type.kind !== "class" && type !== FAULTY) {
    const message = `A selector matches facts, and ${described(type)} cannot be one.`;
    type = context.error(
      syntax.type,
      "bad-selector",
      message,
      "Name one of the ruleset's classes.",
    ).type;
  }
  const local = context.declareLocal(scope, syntax.name, type, "binding");
  const test = syntax.test && checker.condition(syntax.test);
  return { class: type.kind === "class" ? type.index : -1, local: local.index, test, from, to };
}

function checkAggregate(checker: Checker, syntax: AggregateSyntax): Selector {
  const { context, scope } = checker;
  const { from, to, function: name } = syntax;
  const inner = checker.within(scope.inner());
  const over = checkPattern(inner, syntax.over);
  let value = syntax.value && inner.value(syntax.value);
  const aggregate = name.text as Aggregate;
  const declared = resolveType(context, syntax.type);
  if (!AGGREGATES.has(aggregate)) {
    const message = `There is no aggregate "${name.text}".`;
    context.unlisted(name, "bad-selector", message, "The aggregates are", AGGREGATES.keys());
  } else if (!value && aggregate !== "count" && aggregate !== "collect") {
    const hint = `Write it like: ${aggregate}(Order o (o.paid), o.total)`;
    context.error(name, "bad-selector", `${aggregate} needs a value after the selector.`, hint);
  } else {
    value &&= aggregatedValue(checker, aggregate, value, declared);
    const result = resultOf(aggregate, value?.type ?? context.ruleset.locals[over.local].type);
    if (fit(result, declared) === "no") {
      context.error(
        syntax.type,
        "type-mismatch",
        `This ${aggregate} is ${described(result)}, not ${described(declared)}.`,
      );
    }
  }
  const local = context.declareLocal(scope, syntax.name, declared, "binding");
  const test = syntax.test && checker.condition(syntax.test);
  return { kind: "aggregate", aggregate, over, value, local: local.index, test, from, to };
}

function aggregatedValue(
  { context }: Checker,
  aggregate: Aggregate,
  value: Expression,
  declared: Type,
): Expression {
  if (aggregate === "count" || aggregate === "collect") return value;
  const { kind } = value.type;
  const ordered = aggregate === "min" || aggregate === "max";
  if (ordered && (kind === "string" || kind === "date")) return value;
  const untyped = kind === "object" && aggregate !== "average" && (ordered || isNumeric(declared));
  return coerce(context, value, untyped ? declared : DOUBLE, aggregate);
}

function resultOf(aggregate: Aggregate, value: Type): Type {
  if (aggregate === "count") return INTEGER;
  return aggregate === "average" ? DOUBLE : aggregate === "collect" ? listOf(value) : value;
}
