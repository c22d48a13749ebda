/** Blocks may share a name, and ABLE tells them apart by a signature: `area(Integer,Integer)`. */
import type { Block, Expression } from "../checked";
import { readType } from "../syntax/names";
import type { ExpressionSyntax, Span, SyntaxOf } from "../syntax/tree";
import { OBJECT, sameType, type Type, typeName } from "../types";
import { callBuiltin, findBuiltins, named } from "./builtins";
import { checkArguments } from "./calls";
import type { Context } from "./context";
import type { Checker } from "./expressions";
import { coerce, fitOf, knownType, literalText } from "./typing";

const SIGNATURE = /^([^()]+?)\s*\((.*)\)$/;

export function signatureKey(name: string, types: readonly Type[]): string {
  return `${name}(${types.map(typeName).join(",")})`;
}

/** The block that a name or a signature stands for. */
export function findBlock(context: Context, text: string): Block | undefined {
  const [, name, list] = SIGNATURE.exec(text) ?? [];
  const first = context.blocks.get(text) ?? context.blocks.get(name);
  if (!first || first.name === text) return first;
  const written = list.trim() === "" ? [] : list.split(",").map((part) => part.trim());
  const counted = (context.overloads.get(first) ?? [first]).filter(
    ({ parameters }) => parameters.length === written.length,
  );
  const spelt = written.map((part) => {
    const syntax = readType(part.replace(/^.*\./, ""), 0);
    const known = syntax && knownType(syntax.name.text);
    return syntax && (known ? typeName(known) : syntax.name.text) + "[]".repeat(syntax.dimensions);
  });
  if (counted.length === 1) return counted[0];
  return counted.find(({ parameters }) =>
    parameters.every(({ type }, at) => typeName(type) === spelt[at]),
  );
}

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
