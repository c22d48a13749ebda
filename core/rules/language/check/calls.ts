import { countOf } from "../../../base";
import type { Block, Expression } from "../checked";
import type { ExpressionSyntax, Span, SyntaxOf } from "../syntax/tree";
import { OBJECT, type Type, typeName } from "../types";
import { builtinNames, callBuiltin, findBuiltins, methodNames, methodsOf, named } from "./builtins";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { namespaceOf } from "./names";
import { compare } from "./operators";
import { described, literalText, resolveType } from "./typing";

/** Their `new` describes a variable or a field, and makes no value. */
export const DESCRIBED_TYPES = ["Categorical", "Discrete", "Continuous", "Fuzzy"];

const JAVA_HINTS = new Map([
  ["String.format", 'Join the parts with +, such as "total " + format(x, 2).'],
  ["Integer.toString", "Write toString(value)."],
  ["Double.toString", "Write toString(value)."],
  ["String.join", "Write items.join(separator)."],
]);

export function checkCall(checker: Checker, syntax: SyntaxOf<"call">): Expression {
  const { object } = syntax;
  const prefix = object && object.kind !== "this" ? namespaceOf(checker, object) : "";
  return object && prefix === undefined
    ? checkMethod(checker, syntax, object)
    : checkFunction(checker, syntax, prefix ?? "");
}

function checkFunction(checker: Checker, syntax: SyntaxOf<"call">, prefix: string): Expression {
  const { context } = checker;
  const { name, from, to } = syntax;
  const text = prefix + name.text;
  const block = context.blocks.get(text);
  const overloads = findBuiltins("function", text);
  // A block such as `max(a, b, c)` hides the built-in only from calls that it can take.
  if (block && (overloads.length === 0 || block.parameters.length === syntax.arguments.length)) {
    context.refer(name, block);
    return callBlock(checker, block, syntax, syntax.arguments);
  }
  const host = context.functions.get(text);
  if (host) {
    context.refer(name, host);
    const parameters = Array.from({ length: host.arity }, (_, at) => ({
      name: `argument ${at + 1}`,
      type: OBJECT,
    }));
    const values = checkArguments(checker, text, syntax, syntax.arguments, parameters);
    return { kind: "callHost", function: host.index, arguments: values, type: OBJECT, from, to };
  }
  if (text === "invokeRuleBlock" && syntax.arguments.length > 0) {
    const target = named(checker, "block", syntax.arguments[0]);
    const invoked = context.blocks.get(literalText(target)?.text ?? "");
    if (invoked) return callBlock(checker, invoked, syntax, syntax.arguments.slice(1));
  }
  if (overloads.length > 0) return callBuiltin(checker, overloads, syntax, name, syntax.arguments);
  for (const argument of syntax.arguments) checker.value(argument);
  if (context.labels.get(text)?.parameters) {
    const hint = `Make a rule from it: Label: ${text}(…);`;
    return context.error(
      name,
      "misplaced-template",
      `${text} is a template, not a function.`,
      hint,
    );
  }
  const own = prefix === "" ? [...context.blocks.keys(), ...context.functions.keys()] : [];
  const hint = context.classes.has(text)
    ? `To make one, write new ${text}(…).`
    : prefix === ""
      ? hintForFunction(text, syntax.arguments.length)
      : JAVA_HINTS.get(text);
  const candidates = (): string[] =>
    context.classes.has(text) ? [] : [...own, ...builtinNames("function", prefix)];
  return context.unknown(
    name,
    "unknown-function",
    `There is no function "${text}".`,
    candidates,
    hint,
  );
}

function callBlock(
  checker: Checker,
  block: Block,
  span: Span,
  given: readonly ExpressionSyntax[],
): Expression {
  const values = checkArguments(checker, block.name, span, given, block.parameters);
  return {
    kind: "callBlock",
    block: block.index,
    arguments: values,
    type: block.result,
    from: span.from,
    to: span.to,
  };
}

/** With `fewer`, the last parameters may be left out. */
export function checkArguments(
  checker: Checker,
  callee: string,
  span: Span,
  given: readonly ExpressionSyntax[],
  parameters: readonly { name: string; type: Type }[],
  fewer = false,
): Expression[] {
  if (given.length > parameters.length || (given.length < parameters.length && !fewer)) {
    const most = `${fewer ? "at most " : ""}${countOf(parameters.length, "argument")}`;
    const listed = parameters.slice(0, 12).map(({ name, type }) => `${typeName(type)} ${name}`);
    const hint = `Write ${callee}(${listed.join(", ")}).`;
    checker.context.error(
      span,
      "argument-count",
      `${callee} takes ${most}, not ${given.length}.`,
      hint,
    );
  }
  return given.map((syntax, at) => {
    const parameter = parameters.at(at);
    return parameter
      ? checker.as(syntax, parameter.type, `The "${parameter.name}" of ${callee}`)
      : checker.value(syntax);
  });
}

function checkMethod(
  checker: Checker,
  syntax: SyntaxOf<"call">,
  objectSyntax: ExpressionSyntax,
): Expression {
  const { context } = checker;
  const { name, from, to, arguments: given } = syntax;
  const object = checker.value(objectSyntax);
  const { type } = object;
  if (name.text === "equals" && given.length === 1 && type.kind !== "list")
    return compare(context, syntax, "==", object, checker.value(given[0]));
  if (name.text === "get" && given.length === 1 && type.kind === "object") {
    return { kind: "index", object, index: checker.value(given[0]), type, from, to };
  }
  const methods =
    name.text === "toString" ? findBuiltins("function", "toString") : methodsOf(type, name.text);
  if (methods.length > 0) return callBuiltin(checker, methods, syntax, name, given, object);
  for (const argument of given) checker.value(argument);
  if (type === FAULTY) return context.faulty(syntax);
  const message = `${context.text(object)} is ${described(type)}, which has no method "${name.text}".`;
  const hint =
    type.kind === "class" ? "Read or assign a field by its name, without brackets." : undefined;
  return context.unknown(name, "unknown-function", message, () => methodNames(type), hint);
}

export function checkNew(checker: Checker, syntax: SyntaxOf<"new">): Expression {
  const { context } = checker;
  const { from, to, arguments: given } = syntax;
  const { name } = syntax.type;
  const type = resolveType(context, syntax.type);
  if (type.kind === "class") {
    const { fields } = context.ruleset.classes[type.index];
    const values = checkArguments(checker, `new ${type.name}`, syntax, given, fields, true);
    return { kind: "new", class: type.index, arguments: values, type, from, to };
  }
  if (type.kind === "list") {
    const items = given.map((item) => checker.as(item, type.element, "An item of this list"));
    return { kind: "list", items, type, from, to };
  }
  // Whatever follows the clock knows it as `now`.
  const isClock = type.kind === "date" && given.length === 0;
  const overloads = isClock
    ? findBuiltins("function", "now")
    : findBuiltins("constructor", name.text);
  if (overloads.length > 0) return callBuiltin(checker, overloads, syntax, name, given);
  if (type === FAULTY) return context.faulty(syntax);
  if (DESCRIBED_TYPES.includes(name.text)) {
    const hint = `Declare it in variables { … } as: ${name.text} x = new ${name.text}(…);`;
    return context.error(
      syntax,
      "bad-declaration",
      `new ${name.text} can only start a variable of that type.`,
      hint,
    );
  }
  // ABLE's way to declare an Object that has no value yet.
  if (given.length === 0 && type.kind === "object")
    return { kind: "literal", value: null, type, from, to };
  if (given.length === 1 && type.kind !== "object")
    return widened(checker.as(given[0], type, `new ${name.text}`), type);
  return context.error(
    syntax,
    "bad-type",
    `${described(type)} is not made with new.`.replace(/^a/, "A"),
    "Write the value itself.",
  );
}

/** A value that fits `type`, and has it from here on: an Integer must not go on dividing as one. */
export function widened(value: Expression, type: Type): Expression {
  if (value.kind === "literal") return value.type === FAULTY ? value : { ...value, type };
  if (value.type.kind === type.kind && type.kind !== "list") return value;
  return { kind: "cast", operand: value, type, from: value.from, to: value.to };
}

function hintForFunction(name: string, argumentCount: number): string {
  if (name !== "predict" && name !== "score")
    return `Write it as a block, or declare it with functions { ${name}/${argumentCount} }.`;
  const given = name === "score" ? 'this, "class"' : "this";
  return `Declare static Model model = new Model("name"); and write model.${name}(${given}).`;
}
