import type { Expression } from "../checked";
import type { Span, SyntaxOf } from "../syntax/tree";
import { BOOLEAN, DOUBLE, isNumeric, STRING, type Type, typeName } from "../types";
import { applyBuiltin, findBuiltins } from "./builtins";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { coerce, resolveType } from "./typing";

const NARROWINGS = new Map([
  ["byte", "toByte"],
  ["short", "toShort"],
]);

export function checkCast(checker: Checker, syntax: SyntaxOf<"cast">): Expression {
  const type = resolveType(checker.context, syntax.type);
  return castTo(checker, syntax, checker.value(syntax.operand), type, syntax.type.name.text);
}

/** Converts as Java's cast does. `written` tells a `byte` or a `char` from its wider type. */
export function castTo(
  { context }: Checker,
  { from, to }: Span,
  value: Expression,
  type: Type,
  written: string,
): Expression {
  if (type === FAULTY || value.type === FAULTY) return context.faulty({ from, to });
  const call = (text: string, given: Expression): Expression =>
    applyBuiltin(context, findBuiltins("function", text), { from, to }, { text, from, to }, [
      given,
    ]);
  const as = (given: Expression, wanted: Type): Expression =>
    coerce(context, given, wanted, "This cast");
  const whole = (given: Expression): Expression =>
    given.type.kind === "integer" && given.kind !== "arithmetic" ? given : call("trunc", given);

  if (type.kind === "string" && /^char/i.test(written) && isNumeric(value.type))
    return call("toCharacter", whole(value));
  let result = value;
  if (isNumeric(type) && value.type.kind === "string" && /^[a-z]/.test(written))
    result = call("characterCode", value);
  if (type.kind === "integer") {
    result = whole(isNumeric(result.type) ? result : as(result, DOUBLE));
    const narrowing = NARROWINGS.get(written.toLowerCase());
    if (narrowing) result = call(narrowing, result);
  } else result = as(result, type);
  if (result.type === FAULTY) return result;
  if (result.kind === "literal" || result.kind === "cast") return { ...result, type, from, to };
  return result.type === type ? result : { kind: "cast", operand: result, type, from, to };
}

export function checkInstanceOf(checker: Checker, syntax: SyntaxOf<"instanceof">): Expression {
  const { context } = checker;
  const { from, to } = syntax;
  const operand = checker.value(syntax.operand);
  const type = resolveType(context, syntax.type);
  if (type === FAULTY || operand.type === FAULTY) return context.faulty(syntax);
  const isNumber = syntax.type.name.text === "Number" && syntax.type.dimensions === 0;
  // A run cannot tell 2.0 from 2, but a declaration can.
  if (isNumeric(type) && isNumeric(operand.type)) {
    if (isNumber || type.kind === operand.type.kind)
      return { kind: "isNull", operand, negated: true, type: BOOLEAN, from, to };
    return { kind: "literal", value: false, type: BOOLEAN, from, to };
  }
  const value = isNumber ? "Decimal" : typeName(type);
  const name: Expression = { kind: "literal", value, type: STRING, from: syntax.type.from, to };
  const keyword = { text: "instanceof", from: syntax.operand.to, to: syntax.type.from };
  const overloads = findBuiltins("function", "isInstance");
  return applyBuiltin(context, overloads, syntax, keyword, [operand, name]);
}
