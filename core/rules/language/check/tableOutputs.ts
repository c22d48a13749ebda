/** The output columns of a decision table: what a row's cell does, under each hit policy. */
import { BUILTINS } from "../builtins/catalogue";
import type { Expression, Statement, Target } from "../checked";
import type { Name, Span } from "../syntax/tree";
import { isAny, itemsOf } from "../tables/cells";
import { HIT_POLICIES, type HitPolicy } from "../tables/policies";
import type { OutputHeading } from "../tables/table";
import { BOOLEAN, INTEGER, isNumeric, STRING, type Type, typeName, VOID } from "../types";
import { fieldNamed } from "../walk";
import { checkOutputCell, expressionIn } from "./cells";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { arithmetic, compare } from "./operators";
import { checkTarget, warnOutsideDomain } from "./statements";
import { described } from "./typing";

/** Declares a local of the table, which the heading's rule starts with `first` in each call. */
export type Keep = (name: string, type: Type, span: Span, first?: Expression) => Target;

export interface OutputColumn {
  target: Target;
  /** How many values it lists. */
  listed: number;
  /** What it gets when no row matches. */
  otherwise: Statement[];
  /** A cell's actions, and its rank: `listed` for the first of the values, and 0 for none of them. */
  lower(cell: Name): { actions: Statement[]; rank: number | Expression };
}

export function literalAt({ from, to }: Span, value: number | boolean): Expression {
  return { kind: "literal", value, type: typeof value === "number" ? INTEGER : BOOLEAN, from, to };
}

export function assignAt({ from, to }: Span, target: Target, value: Expression): Statement {
  return { kind: "assign", target, value, from, to };
}

function choose(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  const { type, from, to } = whenFalse;
  return { kind: "conditional", condition, whenTrue, whenFalse, type, from, to };
}

function isUnknown(operand: Expression): Expression {
  const { from, to } = operand;
  return { kind: "isNull", operand, negated: false, type: BOOLEAN, from, to };
}

/** Equal for equal values that are written out, and undefined for anything else. */
function keyOf(value: Expression): unknown {
  const inner = value.kind === "cast" ? value.operand : value;
  return inner.kind === "literal" ? inner.value : undefined;
}

export function checkOutputColumn(
  checker: Checker,
  heading: OutputHeading,
  policy: HitPolicy,
  keep: Keep,
): OutputColumn | undefined {
  const { context } = checker;
  const { name } = heading;
  const target = checkTarget(checker, expressionIn(checker, name, "Name a variable after ->."));
  if (!target || target.type === FAULTY || !suits(checker, target, policy)) return undefined;
  const { gives, ranks } = HIT_POLICIES[policy];
  const type = gives === "list" && target.type.kind === "list" ? target.type.element : target.type;
  const valueIn = (cell: Name): Expression => checkOutputCell(checker, cell, type, name);
  const domain = fieldNamed(context.ruleset, target)?.domain;
  const values = heading.values
    ? itemsOf(heading.values).map(valueIn)
    : ranks && domain?.kind === "categorical"
      ? domain.values.map((value): Expression => ({
          ...name,
          kind: "literal",
          value,
          type: STRING,
        }))
      : [];
  const places = new Map(values.map((value, at) => [keyOf(value), values.length - at]));
  const computed = values.find((value) => keyOf(value) === undefined);
  if (computed) context.error(computed, "not-constant", "A listed value has to be written out.");

  function rankOf(value: Expression): number | Expression {
    const key = keyOf(value);
    if (values.length === 0 || key === null) return 0;
    if (key !== undefined) {
      if (places.has(key) || gives === "count") return places.get(key) ?? 0;
      const message = `${context.text(value)} is not among the values of ${context.text(name)}.`;
      const hint = heading.values && `They are ${context.text(heading.values)}.`;
      context.error(value, "bad-cell", message, hint);
      return 0;
    }
    const rank = values.reduceRight(
      (rest, each, at) =>
        choose(
          compare(context, value, "==", value, each),
          literalAt(value, values.length - at),
          rest,
        ),
      literalAt(value, 0),
    );
    return choose(isUnknown(value), literalAt(value, 0), rank);
  }

  const list = (items: Expression[]): Expression => ({ ...spanOf(target), kind: "list", items });
  const fallback = heading.default && valueIn(heading.default);
  const empty = gives === "list" ? list(fallback ? [fallback] : []) : undefined;
  const last = empty ?? fallback ?? (gives === "count" ? literalAt(name, 0) : undefined);
  const gather = gatherer(checker, target, policy, keep);
  return {
    target,
    listed: values.length,
    otherwise: last ? [assignAt(name, target, last)] : [],
    lower(cell) {
      if (gives === "count") return { actions: gather(cell, literalAt(cell, 1)), rank: 0 };
      if (isAny(cell.text) && gives !== "one" && gives !== "list") return { actions: [], rank: 0 };
      const value = valueIn(cell);
      if (gives === "one") warnOutsideDomain(context, target, value);
      return { actions: gather(cell, value), rank: rankOf(value) };
    },
  };
}

const spanOf = ({ type, from, to }: Expression): Span & { type: Type } => ({ type, from, to });

function suits({ context }: Checker, target: Target, policy: HitPolicy): boolean {
  const { gives } = HIT_POLICIES[policy];
  const { type } = target;
  const isOrdered = isNumeric(type) || type.kind === "string" || type.kind === "date";
  const fits = {
    one: true,
    list: type.kind === "list",
    sum: isNumeric(type),
    count: isNumeric(type),
    min: isOrdered,
    max: isOrdered,
  }[gives];
  if (fits) return true;
  const [needed, example] =
    gives === "list" ? ["a list", `${typeName(type)}[]`] : ["a number", "Decimal"];
  const name = context.text(target);
  const message = `A table with the hit policy ${policy} gives ${needed}, but ${name} is ${described(type)}.`;
  context.error(target, "type-mismatch", message, `Declare it as ${example} ${name}.`);
  return false;
}

/** The statements by which a row that fires brings its value into the output. */
function gatherer(
  { context }: Checker,
  target: Target,
  policy: HitPolicy,
  keep: Keep,
): (cell: Span, value: Expression) => Statement[] {
  const { gives } = HIT_POLICIES[policy];
  if (gives === "one") return (cell, value) => [assignAt(cell, target, value)];
  const { type } = target;
  const name = context.text(target);
  if (gives === "list") {
    const items = keep(`${name} so far`, type, target, {
      ...spanOf(target),
      kind: "list",
      items: [],
    });
    const overload = BUILTINS.findIndex(({ id }) => id === "List.add");
    return ({ from, to }, value) => {
      const call = { id: "List.add" as const, overload, pure: false, arguments: [items, value] };
      const expression: Expression = { kind: "builtin", ...call, type: VOID, from, to };
      return [{ kind: "evaluate", expression, from, to }, assignAt({ from, to }, target, items)];
    };
  }
  if (gives === "sum" || gives === "count") {
    const total = keep(`${name} so far`, type, target, literalAt(target, 0));
    return (cell, value) => [
      assignAt(cell, total, arithmetic(context, cell, "+", total, value)),
      assignAt(cell, target, total),
    ];
  }
  const best = keep(`${name} so far`, type, target);
  const own = keep(`${name} of this row`, type, target);
  const isFirst = keep(`${name} has no value yet`, BOOLEAN, target, literalAt(target, true));
  return (cell, value) => {
    const isBetter = compare(context, cell, gives === "min" ? "<" : ">", own, best);
    return [
      assignAt(cell, own, value),
      assignAt(cell, best, choose(isFirst, own, choose(isBetter, own, best))),
      assignAt(cell, isFirst, literalAt(cell, false)),
      assignAt(cell, target, best),
    ];
  };
}
