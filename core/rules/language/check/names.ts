import type { Expression, Variable } from "../checked";
import { ARL_CONSTANTS, COMPARATORS } from "../engines";
import type { ExpressionSyntax, Name, Span, SyntaxOf } from "../syntax/tree";
import { INTEGER, OBJECT, STRING } from "../types";
import { unboxed } from "./boxes";
import { builtinNames, callBuiltin, findBuiltins, methodNames, methodsOf } from "./builtins";
import { type Context, FAULTY } from "./context";
import type { Checker } from "./expressions";
import { importField } from "./imports";
import { JAVA_CONSTANTS, JAVA_NAMESPACES, LEFT_OUT, refuseReflection } from "./java";
import { coerce, described } from "./typing";

/** Words before a dot that name no value, with the prefix that their built-ins have. */
const NAMESPACES = new Map([
  ["wm", "wm."],
  ["Math", "Math."],
  ["Integer", "Integer."],
  ["Double", "Double."],
  ["String", "String."],
  ["ARL", "ARL."],
  ["AbleDataAnalytics", ""],
  ...JAVA_NAMESPACES.map((name) => [name, `${name}.`] as const),
]);

export function checkName(checker: Checker, name: Name): Expression {
  const { context, scope } = checker;
  const { text, from, to } = name;
  const binding = scope.find(text);
  if (binding && "value" in binding) {
    return binding.value.kind === "literal" ? { ...binding.value } : structuredClone(binding.value);
  }
  if (binding) {
    context.refer(name, binding.local);
    const { index: local, type } = binding.local;
    return unboxed(context, { kind: "local", local, type, from, to });
  }
  const variable = context.variables.get(text);
  if (variable) return useVariable(context, variable, name, name);
  const values = findBuiltins("value", text);
  if (values.length > 0) return callBuiltin(checker, values, name, name, []);
  if (COMPARATORS.includes(text)) return { kind: "literal", value: text, type: STRING, from, to };
  const refused = refuseReflection(context, name);
  if (refused) return refused;
  const candidates = (): string[] => [
    ...scope.names(),
    ...context.variables.keys(),
    "true",
    "false",
    "null",
  ];
  const hint = context.blocks.has(text)
    ? `To call the block, write ${text}().`
    : (LEFT_OUT.get(text) ??
      "Declare it in variables { … }, and list a column under inputs too. If it is text, put it in quotes.");
  return context.unknown(name, "unknown-name", `"${text}" is not declared.`, candidates, hint);
}

function useVariable(
  context: Context,
  variable: Variable,
  name: Span,
  { from, to }: Span,
): Expression {
  context.refer(name, variable);
  return { kind: "variable", variable: variable.index, type: variable.type, from, to };
}

/** A variable of the ruleset, where no local will do. */
export function findVariable(context: Context, name: Name, quoted?: boolean): Variable | undefined {
  const variable = context.variables.get(name.text);
  if (variable) context.refer(name, variable, quoted);
  else {
    const message = `There is no variable "${name.text}".`;
    context.unknown(
      name,
      "unknown-name",
      message,
      () => context.variables.keys(),
      "Declare it in variables { … }.",
    );
  }
  return variable;
}

/** The prefix of the built-ins that follow `object` and a dot, if it is `wm`, `Math` or the like. */
export function namespaceOf(
  { context, scope }: Checker,
  object: ExpressionSyntax,
): string | undefined {
  if (object.kind === "member")
    return /^System\.(out|err)$/.test(context.text(object)) ? "" : undefined;
  if (object.kind !== "name") return undefined;
  const { text } = object.name;
  return scope.find(text) || context.variables.has(text) ? undefined : NAMESPACES.get(text);
}

export function checkMember(checker: Checker, syntax: SyntaxOf<"member">): Expression {
  const { context } = checker;
  const { name } = syntax;
  const namespace = namespaceOf(checker, syntax.object);
  if (namespace !== undefined) return namespaceValue(checker, namespace, syntax);
  if (syntax.object.kind === "this") {
    const variable = findVariable(context, name);
    return variable ? useVariable(context, variable, name, syntax) : context.faulty(syntax);
  }
  return memberOf(checker, checker.value(syntax.object), name, syntax);
}

export function memberOf(
  checker: Checker,
  object: Expression,
  name: Name,
  syntax: Span,
): Expression {
  const { context } = checker;
  const { from, to } = syntax;
  const { type } = object;
  if (type === FAULTY) return context.faulty(syntax);
  if (type.kind === "object")
    return { kind: "member", object, name: name.text, type: OBJECT, from, to };
  if (type.kind === "class") {
    const owner = context.ruleset.classes[type.index];
    const { fields } = owner;
    const field =
      fields.find((candidate) => candidate.name === name.text) ??
      (context.imported.has(owner) ? importField(owner, name) : undefined);
    if (field) {
      context.refer(name, field);
      return {
        kind: "field",
        object,
        class: type.index,
        field: field.index,
        type: field.type,
        from,
        to,
      };
    }
    const names = fields.map((candidate) => candidate.name);
    const hint = names.length > 0 ? `Its fields are ${names.slice(0, 12).join(", ")}.` : undefined;
    return context.unknown(
      name,
      "unknown-field",
      `${type.name} has no field "${name.text}".`,
      () => names,
      hint,
    );
  }
  const methods = methodsOf(type, name.text);
  if (methods.length > 0) return callBuiltin(checker, methods, syntax, name, [], object);
  const message = `${context.text(object)} is ${described(type)}, which has no "${name.text}".`;
  return context.unknown(name, "unknown-field", message, () => methodNames(type));
}

function namespaceValue(checker: Checker, prefix: string, syntax: SyntaxOf<"member">): Expression {
  const { name, from, to } = syntax;
  const constants = prefix === "ARL." ? ARL_CONSTANTS : prefix === "" ? COMPARATORS : [];
  const namesBlock = prefix === "ARL." && checker.context.blocks.has(name.text);
  if (constants.includes(name.text) || namesBlock)
    return { kind: "literal", value: name.text, type: STRING, from, to };
  const java = JAVA_CONSTANTS.get(prefix + name.text);
  if (java) return { kind: "literal", value: java[0], type: java[1], from, to };
  const values = findBuiltins("value", prefix + name.text);
  if (values.length > 0) return callBuiltin(checker, values, syntax, name, []);
  const message = `There is no constant ${checker.context.text(syntax)}.`;
  return checker.context.unknown(name, "unknown-name", message, () => [
    ...constants,
    ...builtinNames("value", prefix),
  ]);
}

export function checkIndex(checker: Checker, syntax: SyntaxOf<"index">): Expression {
  const { context } = checker;
  const { from, to } = syntax;
  const object = checker.value(syntax.object);
  const { type } = object;
  const key = checker.value(syntax.index);
  if (type.kind === "object") return { kind: "index", object, index: key, type, from, to };
  if (type.kind === "list" || type.kind === "series") {
    const index = coerce(context, key, INTEGER, "An index");
    return {
      kind: "index",
      object,
      index,
      type: type.kind === "list" ? type.element : OBJECT,
      from,
      to,
    };
  }
  return context.error(
    syntax,
    "type-mismatch",
    `${context.text(object)} is ${described(type)}, not a list.`,
  );
}
