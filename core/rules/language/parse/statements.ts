import type {
  ActionSyntax,
  BracesSyntax,
  Declaration,
  Declarator,
  ExpressionSyntax,
  StatementSyntax,
} from "../syntax/tree";
import { buildExpression, shareComments } from "./expressions";
import { childOf, childrenOf, type Node, partOf } from "./nodes";
import type { Reader } from "./reader";

const STATEMENTS = new Set(["Braces", "Simple", "If", "While", "Do", "For", "Each"]);

function isStatement(node: Node): boolean {
  return STATEMENTS.has(node.name);
}

export function buildStatement(reader: Reader, node: Node): StatementSyntax {
  const { from, to } = node;
  if (node.name === "Simple") return buildSimple(reader, node);
  if (node.name === "Braces") return buildBraces(reader, node);
  const [first, second] = node.children.filter(isStatement);
  if (node.name === "Do") {
    const body = buildBraces(reader, first);
    const until = childOf(node, "until") ? true : undefined;
    return { kind: "do", body, until, condition: buildCondition(reader, node), from, to };
  }
  if (node.name === "For") {
    const start = buildActions(reader, childOf(node, "ForStart"));
    const step = buildActions(reader, childOf(node, "ForStep"));
    const condition = optionalExpression(reader, node);
    return { kind: "for", start, condition, step, body: buildBranch(reader, first), from, to };
  }
  if (node.name === "Each") {
    const type = reader.type(partOf(node, "Type"));
    const name = reader.name(partOf(node, "Definition"));
    const list = buildExpression(reader, partOf(node, "Expression"));
    return { kind: "each", type, name, list, body: buildBranch(reader, first), from, to };
  }
  const condition = buildCondition(reader, node);
  const body = buildBranch(reader, first, childOf(node, "else")?.from);
  if (node.name === "While") return { kind: "while", condition, body, from, to };
  const otherwise = second ? buildBranch(reader, second) : undefined;
  return { kind: "if", condition, body, otherwise, from, to };
}

/** A branch without braces keeps the comments above it, and those between it and an `else`. */
function buildBranch(reader: Reader, node: Node, end = node.to): StatementSyntax {
  if (node.name === "Braces") return buildBraces(reader, node);
  return reader.lines([node], end, (branch) => buildStatement(reader, branch))[0];
}

export function buildBraces(reader: Reader, node: Node): BracesSyntax {
  const { from, to } = node;
  const nodes = node.children.filter(isStatement);
  const statements = reader.lines(nodes, to, (child) => buildStatement(reader, child));
  return { kind: "braces", statements, closing: reader.closing(to), from, to };
}

export function buildCondition(reader: Reader, node: Node): ExpressionSyntax {
  const brackets = partOf(node, "Condition");
  const condition = buildExpression(reader, partOf(brackets, "Expression"));
  shareComments(reader, [condition], brackets);
  return condition;
}

export function optionalExpression(
  reader: Reader,
  node: Node | undefined,
): ExpressionSyntax | undefined {
  const expression = node && childOf(node, "Expression");
  return expression && buildExpression(reader, expression);
}

function buildSimple(reader: Reader, node: Node): StatementSyntax {
  const { from, to } = node;
  const [first] = node.children;
  if (first.name === "Return")
    return { kind: "return", value: optionalExpression(reader, first), from, to };
  if (first.name === "break" || first.name === "continue") return { kind: first.name, from, to };
  const action = buildAction(reader, first);
  action.to = to;
  return action;
}

function buildActions(reader: Reader, node: Node | undefined): ActionSyntax[] {
  return (node?.children ?? [])
    .filter(({ name }) => name !== ",")
    .map((part) => buildAction(reader, part));
}

function buildAction(reader: Reader, node: Node): ActionSyntax {
  if (node.name === "Local") return buildDeclaration(reader, node);
  return { kind: "action", value: buildExpression(reader, node), from: node.from, to: node.to };
}

/** Keeps what it can of a broken declaration, so that uses of its name raise no further errors. */
function buildDeclaration(reader: Reader, node: Node): Declaration {
  const { from, to } = node;
  const type = reader.type(partOf(node, "Type"));
  const declarators = childrenOf(node, "Declarator").flatMap((part) =>
    buildDeclarator(reader, part),
  );
  const declaration: Declaration = { kind: "declaration", type, declarators, from, to };
  if (childOf(node, "static")) declaration.static = true;
  const sets = childOf(node, "Declarations");
  if (sets) {
    declaration.sets = buildDeclarations(reader, sets);
    declaration.closing = reader.closing(to);
  }
  return declaration;
}

export function buildDeclarations(reader: Reader, list: Node | undefined): Declaration[] {
  const nodes = childrenOf(list, "Declaration").filter(
    (node) => childOf(node, "Type")?.broken === false,
  );
  return reader.lines(nodes, list?.to ?? 0, (node) => buildDeclaration(reader, node));
}

function buildDeclarator(reader: Reader, node: Node): Declarator[] {
  const { from, to } = node;
  const definition = childOf(node, "Definition");
  if (!definition || definition.broken) return [];
  const declarator: Declarator = { kind: "declarator", name: reader.name(definition), from, to };
  if (node.children.length > 1) {
    const value = node.broken
      ? undefined
      : reader.attempt(() => buildExpression(reader, node.children[2]));
    declarator.value = value ?? { kind: "invalid", from, to };
  }
  return [declarator];
}
