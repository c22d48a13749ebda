import { countOf } from "../../../base";
import type { Block, Expression } from "../checked";
import type { ExpressionSyntax, Span, SyntaxOf } from "../syntax/tree";
import { OBJECT, sameType, type Type, typeName } from "../types";
import { callBuiltin, findBuiltins, named } from "./builtins";
import type { Checker } from "./expressions";
import { signatureKey } from "./signatures";
import { coerce, fitOf, literalText } from "./typing";

/** Calls whichever of the blocks fits the arguments best. */
export function callBlock(
  checker: Checker,
  blocks: readonly Block[],
  { from, to }: Span,
  given: readonly ExpressionSyntax[],
): Expression {
  const { context } = checker;
  const counted = blocks.filter(({ parameters }) => parameters.length === given.length);
  let block = counted.at(0) ?? blocks[0];
  let values: Expression[];
  if (counted.length <= 1)
    values = checkArguments(checker, block.name, { from, to }, given, block.parameters);
  else {
    const loose = given.map((syntax) => checker.value(syntax));
    const costOf = ({ parameters }: Block): number =>
      parameters.reduce((sum, { type }, at) => {
        const widening = type.kind === "object" ? 2 : 1;
        const cost = { yes: widening, cast: 10, no: 1e6 }[fitOf(context, loose[at], type)];
        return sum + (sameType(loose[at].type, type) ? 0 : cost);
      }, 0);
    block = counted.reduce((best, other) => (costOf(other) < costOf(best) ? other : best));
    values = block.parameters.map(({ name, type }, at) =>
      coerce(context, loose[at], type, `The "${name}" of ${block.name}`),
    );
  }
  return { kind: "callBlock", block: block.index, arguments: values, type: block.result, from, to };
}

/** `invokeRuleBlock`, which takes the arguments one by one or, as in ABLE, in one list. */
export function checkInvocation(checker: Checker, syntax: SyntaxOf<"call">): Expression {
  const { context } = checker;
  const [key, ...rest] = syntax.arguments;
  const block = key && context.blocks.get(literalText(named(checker, "block", key))?.text ?? "");
  const atRunTime = (): Expression =>
    callBuiltin(
      checker,
      findBuiltins("function", "invokeRuleBlock"),
      syntax,
      syntax.name,
      syntax.arguments,
    );
  if (!block) return atRunTime();
  const isSigned = key.kind === "string" && key.text.endsWith(")");
  const blocks = (!isSigned && context.overloads.get(block)) || [block];
  const { parameters } = block;
  const takesList = parameters.length === 1 && ["list", "object"].includes(parameters[0].type.kind);
  if (rest.length !== 1 || (takesList && !isSigned))
    return callBlock(checker, blocks, syntax, rest);
  const [only] = rest;
  if (only.kind === "list") return callBlock(checker, blocks, syntax, only.items);
  if (only.kind === "null" && parameters.length === 0)
    return callBlock(checker, blocks, syntax, []);
  const held = only.kind === "name" ? checker.value(only).type : OBJECT;
  if (held.kind !== "list" && only.kind !== "newList")
    return callBlock(checker, blocks, syntax, rest);
  // Only the run knows the items, and it needs the signature to see that they are the arguments.
  const call = atRunTime();
  if (call.kind === "builtin" && key.kind === "string")
    Object.assign(call.arguments[0], { value: isSigned ? withSignature(block) : key.text });
  return call;
}

function withSignature({ name, parameters }: Block): string {
  const types = parameters.map(({ type }) => type);
  return name.endsWith(")") ? name : signatureKey(name, types);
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
