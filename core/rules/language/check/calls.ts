import type { Expression } from "../checked";
import type { ExpressionSyntax, SyntaxOf } from "../syntax/tree";
import { isNumeric, javaName, listOf, OBJECT, type Type, typeName } from "../types";
import { callBlock, checkArguments, checkInvocation } from "./blockCalls";
import {
  applyBuiltin,
  builtinNames,
  callBuiltin,
  findBuiltins,
  methodNames,
  methodsOf,
} from "./builtins";
import { castTo } from "./casts";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { accessed, JAVA_TYPES, ownCall, ownMethod, refuseReflection } from "./java";
import { memberOf, namespaceOf } from "./names";
import { compare } from "./operators";
import { coerce, described, knownType, resolveType } from "./typing";

/** Their `new` describes a variable or a field, and makes no value. */
export const DESCRIBED_TYPES = ["Categorical", "Discrete", "Continuous", "Fuzzy"];

/** What `new Integer("12")` and the like read their text with. */
const READERS = new Map([
  ["integer", "toInteger"],
  ["double", "toDouble"],
  ["boolean", "parseBoolean"],
]);

const JAVA_HINTS = new Map([
  ["String.format", 'Join the parts with +, such as "total " + format(x, 2).'],
  ["System.currentTimeMillis", "Write now(). Two dates subtract to seconds."],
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
  const blocks = block ? (context.overloads.get(block) ?? [block]) : [];
  const isTaken = blocks.some(({ parameters }) => parameters.length === syntax.arguments.length);
  if (block && (overloads.length === 0 || isTaken)) {
    context.refer(name, block);
    return callBlock(checker, blocks, syntax, syntax.arguments);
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
  if (text === "invokeRuleBlock") return checkInvocation(checker, syntax);
  if (text === "Arrays.asList") {
    const items = syntax.arguments.map((argument) => checker.value(argument));
    if (items.length === 1 && items[0].type.kind === "list") return items[0];
    return { kind: "list", items, type: listOf(OBJECT), from, to };
  }
  const renamed = ownCall(text, syntax);
  if (renamed?.object) return checkCall(checker, renamed);
  if (renamed)
    return callBuiltin(
      checker,
      findBuiltins("function", renamed.name.text),
      syntax,
      name,
      syntax.arguments,
    );
  if (overloads.length > 0) return callBuiltin(checker, overloads, syntax, name, syntax.arguments);
  for (const argument of syntax.arguments) checker.value(argument);
  const refused = refuseReflection(context, name);
  if (refused) return refused;
  if (text === "returnFromRuleBlock")
    return context.error(syntax, "bad-return", `${text} has to be an action of its own.`);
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
    context.classes.has(text) || text === "predict"
      ? []
      : [...own, ...builtinNames("function", prefix)];
  return context.unknown(
    name,
    "unknown-function",
    `There is no function "${text}".`,
    candidates,
    hint,
  );
}

function checkMethod(
  checker: Checker,
  syntax: SyntaxOf<"call">,
  objectSyntax: ExpressionSyntax,
): Expression {
  const { context } = checker;
  const { from, to } = syntax;
  const object = checker.value(objectSyntax);
  const { type } = object;
  const { name, arguments: given } = ownMethod(type, syntax);
  if (type === FAULTY) {
    for (const argument of given) checker.value(argument);
    return context.faulty(syntax);
  }
  if (name.text === "equals" && given.length === 1 && type.kind !== "list")
    return compare(context, syntax, "==", object, checker.value(given[0]));
  if (name.text === "get" && given.length === 1 && type.kind === "object" && !type.java) {
    return { kind: "index", object, index: checker.value(given[0]), type, from, to };
  }
  const methods =
    name.text === "toString" ? findBuiltins("function", "toString") : methodsOf(type, name.text);
  if (methods.length > 0) return callBuiltin(checker, methods, syntax, name, given, object);
  for (const argument of given) checker.value(argument);
  const refused = refuseReflection(context, name);
  if (refused) return refused;
  const primitive = /^([a-z]+)Value$/.exec(name.text)?.[1];
  const unwrapped =
    primitive && given.length === 0 && type.kind !== "class" && knownType(primitive);
  if (unwrapped) return castTo(checker, syntax, object, unwrapped, primitive);
  const owner = type.kind === "class" ? context.ruleset.classes[type.index] : undefined;
  const field = given.length === 0 ? accessed(name, "get|is", owner?.fields) : undefined;
  if (field && (owner ?? type.kind === "object")) return memberOf(checker, object, field, syntax);
  if (owner && context.imported.has(owner)) return context.faulty(syntax);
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
    const owner = context.ruleset.classes[type.index];
    const values = context.imported.has(owner)
      ? given.map((argument) => checker.value(argument))
      : checkArguments(checker, `new ${type.name}`, syntax, given, owner.fields, true);
    return { kind: "new", class: type.index, arguments: values, type, from, to };
  }
  if (JAVA_TYPES.has(name.text) && (type.kind === "list" || javaName(type) === "Map"))
    return newCollection(checker, syntax, type);
  if (type.kind === "list") {
    const items = given.map((item) => checker.as(item, type.element, "An item of this list"));
    return { kind: "list", items, type, from, to };
  }
  // Whatever follows the clock knows it as `now`.
  const isClock = type.kind === "date" && given.length === 0;
  const overloads = isClock
    ? findBuiltins("function", "now")
    : findBuiltins("constructor", type === FAULTY ? name.text : typeName(type));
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
  if (given.length === 0 && name.text === "String")
    return { kind: "literal", value: "", type, from, to };
  if (given.length === 1 && type.kind !== "object") {
    const value = checker.value(given[0], type);
    const reader = value.type.kind === "string" ? READERS.get(type.kind) : undefined;
    if (reader)
      return applyBuiltin(context, findBuiltins("function", reader), syntax, name, [value]);
    return widened(coerce(context, value, type, `new ${name.text}`), type);
  }
  return context.error(
    syntax,
    "bad-type",
    `${described(type)} is not made with new.`.replace(/^a/, "A"),
    "Write the value itself.",
  );
}

/** Java's constructors take a capacity, which means nothing here, or a collection to copy. */
function newCollection(checker: Checker, syntax: SyntaxOf<"new">, type: Type): Expression {
  const { context } = checker;
  const { from, to } = syntax;
  const { name } = syntax.type;
  const values = syntax.arguments.map((argument) => checker.value(argument));
  const copied = values.filter((value) => !isNumeric(value.type));
  const java = javaName(type);
  if (copied.length > (java === "Map" ? 0 : 1)) {
    const hint =
      java === "Map" ? "Make an empty one, and call putAll." : "Write the items as [a, b].";
    return context.error(syntax, "argument-count", `new ${name.text} cannot take this.`, hint);
  }
  const isOwn = java === "Map" || java === "Set";
  if (!isOwn && copied.length === 0) return { kind: "list", items: [], type, from, to };
  const overloads = isOwn ? findBuiltins("constructor", java) : findBuiltins("function", "clone");
  return applyBuiltin(context, overloads, syntax, name, copied);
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
