import { BUILTINS } from "../../builtins/catalogue";
import type { Expression, Ruleset } from "../../checked";
import type { Edit } from "../../problem";
import type { Span } from "../../syntax/tree";
import { OBJECT, type Type } from "../../types";
import {
  actionsOf,
  conditionsOf,
  expressionsOf,
  hasTrait,
  operandsOf,
  walkStatements,
} from "../../walk";

/** A whole expression, with the type of the place that takes it, and that place's `holderOf`. */
export interface Use {
  value: Expression;
  as: Type;
  holder?: string;
}

/** A key for the variable, local, field or block result that an expression reads. */
export function holderOf(part: Expression): string | undefined {
  if (part.kind === "variable") return `v${part.variable}`;
  if (part.kind === "local") return `l${part.local}`;
  if (part.kind === "field") return `f${part.class}.${part.field}`;
  return part.kind === "callBlock" ? `b${part.block}` : undefined;
}

export function usesIn(ruleset: Ruleset): Use[] {
  const { variables, classes, rules, locals, blocks, guarantees } = ruleset;
  const uses: Use[] = [];
  const add = (value: Expression | undefined, as = OBJECT, holder?: string): void => {
    if (value) uses.push({ value, as, holder });
  };
  for (const { initial, type, index } of variables) add(initial, type, `v${index}`);
  for (const { fields, index: owner } of classes)
    for (const { initial, type, index } of fields) add(initial, type, `f${owner}.${index}`);
  for (const { body, block, priority } of rules) {
    if (typeof priority !== "number") add(priority);
    for (const condition of conditionsOf(body)) add(condition);
    walkStatements(actionsOf(body), (statement) => {
      if (statement.kind === "assign") {
        add(statement.value, statement.target.type, holderOf(statement.target));
        for (const part of operandsOf(statement.target)) add(part);
      } else if (statement.kind === "declare")
        add(statement.value, locals[statement.local].type, `l${statement.local}`);
      else if (statement.kind === "return") add(statement.value, blocks[block].result, `b${block}`);
      else for (const part of expressionsOf(statement)) add(part);
    });
  }
  for (const { premise, conclusion } of guarantees)
    for (const side of [premise, conclusion]) add(side);
  return uses;
}

/** The type of the place that takes an operand, where the place that takes its parent has `as`. */
export function operandType(ruleset: Ruleset, parent: Expression, at: number, as: Type): Type {
  switch (parent.kind) {
    case "compare":
      return (at === 0 ? parent.right : parent.left).type;
    case "list":
      return as.kind === "list" ? as.element : elementOf(parent.type);
    case "callBlock":
      return ruleset.blocks[parent.block].parameters[at].type;
    case "new":
      return ruleset.classes[parent.class].fields[at].type;
    case "builtin": {
      const { parameters } = BUILTINS[parent.overload];
      const { type } = parameters[Math.min(at, parameters.length - 1)];
      if (hasTrait(parent, "truncates")) return OBJECT;
      if (type === "number" || parent.id === "toDouble" || parent.id === "toDecimal")
        return parent.type;
      if (type !== "T") return typeof type === "object" ? type : OBJECT;
      return parameters[0].type === "T[]" ? elementOf(parent.arguments[0].type) : parent.type;
    }
    default:
      return parent.kind === "index" ? OBJECT : parent.type;
  }
}

const elementOf = (type: Type): Type => (type.kind === "list" ? type.element : OBJECT);

/** The operands that an expression may give as they are, but for their sign. */
export function passedOn(part: Expression): Expression[] {
  if (part.kind === "negate") return [part.operand];
  if (part.kind === "conditional") return [part.whenTrue, part.whenFalse];
  const result = part.kind === "builtin" && BUILTINS[part.overload].result;
  const picks = result === "number" || (result === "T" && part.kind === "builtin" && part.pure);
  return picks ? operandsOf(part).filter(({ type }) => type.kind === part.type.kind) : [];
}

export const numberIn = (part: Expression): number | undefined =>
  part.kind === "literal" && typeof part.value === "number" ? part.value : undefined;

export const wrappedIn = (name: string, { from, to }: Span): Edit[] => [
  { from, to: from, insert: `${name}(` },
  { from: to, to, insert: ")" },
];

/** Whether these are written in this order inside the whole, as a template's values are not. */
export const liesIn = (whole: Span, left: Span, right: Span): boolean =>
  whole.from <= left.from && left.to < right.from && right.to <= whole.to;

/** As written, in brackets if an operator beside it could take it apart. */
export function operandText({ source }: Ruleset, part: Expression): string {
  const text = source.slice(part.from, part.to);
  return part.kind === "arithmetic" || part.kind === "conditional" ? `(${text})` : text;
}
