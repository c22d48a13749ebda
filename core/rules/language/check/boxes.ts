/** A text, a number or a Boolean as a fact: an object of a class that the checker declares. */
import type { Class, Expression } from "../checked";
import type { Span } from "../syntax/tree";
import { type Type, typeName } from "../types";
import type { Context } from "./context";

/** The class that holds values of a type, if they need one and can have one. */
export function boxOf({ ruleset }: Context, type: Type, { from, to }: Span): Class | undefined {
  if (!["string", "integer", "double", "boolean"].includes(type.kind)) return undefined;
  const { classes } = ruleset;
  const name = typeName(type);
  const known = classes.find((each) => each.isBox && each.name === name);
  if (known) return known;
  const fields = [{ index: 0, name: "value", type, from, to }];
  classes.push({ index: classes.length, name, isBox: true, fields, from, to });
  return classes.at(-1);
}

export function classType({ index, name }: Class): Type {
  return { kind: "class", index, name };
}

export function boxed(context: Context, value: Expression): Expression {
  const { from, to } = value;
  const box = boxOf(context, value.type, value);
  if (!box) return value;
  return { kind: "new", class: box.index, arguments: [value], type: classType(box), from, to };
}

/** What a fact stands for: itself, or the value in its box. */
export function unboxed({ ruleset }: Context, object: Expression): Expression {
  const { type, from, to } = object;
  const box = type.kind === "class" ? ruleset.classes[type.index] : undefined;
  if (!box?.isBox) return object;
  return { kind: "field", object, class: box.index, field: 0, type: box.fields[0].type, from, to };
}
