import type { ParameterSyntax, PatternSyntax, RuleSyntax, SelectorSyntax } from "../syntax/tree";
import { buildName } from "./expressions";
import { childOf, childrenOf, type Node, partOf } from "./nodes";
import type { Reader } from "./reader";
import {
  buildBraces,
  buildCondition,
  buildDeclarations,
  buildStatement,
  optionalExpression,
} from "./statements";
import { buildTerm } from "./terms";

/** A rule with a syntax error keeps its label and parameters, and has an invalid body. */
export function buildRule(reader: Reader, node: Node): RuleSyntax {
  if (node.built?.kind === "rule") return node.spans ? { ...node.built } : node.built;
  const { from, to } = node;
  const rule: RuleSyntax = { kind: "rule", body: { kind: "invalid", from, to }, from, to };
  const label = childOf(node, "Label");
  if (label && !label.broken) rule.label = reader.name(label);
  if (childOf(node, "disabled")) rule.disabled = true;
  if (childOf(node, "template")) rule.parameters = buildParameters(reader, node);
  const variables = childOf(node, "Variables");
  if (variables) {
    const declarations = buildDeclarations(reader, childOf(variables, "Declarations"));
    const closing = reader.closing(to);
    return { ...rule, body: { kind: "variables", declarations, closing, from, to } };
  }
  if (node.broken) return rule;
  const periods = childOf(node, "Periods");
  if (periods)
    rule.periods = childrenOf(periods, "VariableName").map((name) => buildName(reader, name));
  reader.attempt(() => {
    rule.priority = optionalExpression(reader, childOf(node, "Priority"));
    rule.body = buildBody(reader, node.children.findLast(({ name }) => name !== ";") ?? node);
  });
  return rule;
}

export function buildParameters(reader: Reader, owner: Node): ParameterSyntax[] {
  return childrenOf(childOf(owner, "Parameters"), "Parameter")
    .filter((node) => !node.broken)
    .map((node) => ({
      kind: "parameter",
      ...typeAndName(reader, node),
      from: node.from,
      to: node.to,
    }));
}

function buildBody(reader: Reader, node: Node): RuleSyntax["body"] {
  const { from, to } = node;
  switch (node.name) {
    case "When": {
      const list = partOf(node, "Selectors");
      const selectors = reader.lines(childrenOf(list, "Selector"), list.to, (selector) =>
        buildSelector(reader, selector),
      );
      return {
        kind: "when",
        selectors,
        body: buildBraces(reader, partOf(node, "Braces")),
        from,
        to,
      };
    }
    case "Policy": {
      const condition = buildCondition(reader, node);
      return {
        kind: "policy",
        condition,
        body: buildBraces(reader, partOf(node, "Braces")),
        from,
        to,
      };
    }
    case "Clause":
    case "Directive": {
      const parts = node.children.map((it) => (it.name === "DirectiveName" ? it.children[0] : it));
      return { kind: "clause", term: buildTerm(reader, parts.slice(0, -1), node), from, to };
    }
    default:
      return buildStatement(reader, node);
  }
}

function buildSelector(reader: Reader, node: Node): SelectorSyntax {
  const aggregate = childOf(node, "Aggregate");
  if (!aggregate) return buildPattern(reader, node);
  return {
    kind: "aggregate",
    ...typeAndName(reader, node),
    function: reader.name(partOf(aggregate, "FunctionName")),
    over: buildPattern(reader, partOf(aggregate, "Pattern")),
    value: optionalExpression(reader, aggregate),
    test: optionalExpression(reader, childOf(node, "Test")),
    from: node.from,
    to: node.to,
  };
}

function buildPattern(reader: Reader, node: Node): PatternSyntax {
  let quantifier: PatternSyntax["quantifier"];
  for (const { name } of node.children) {
    if (name === "!" || name === "not") quantifier = quantifier === "not" ? "exists" : "not";
    else if (name === "exists") quantifier ??= "exists";
  }
  const { type, name } = typeAndName(reader, node);
  return {
    kind: "pattern",
    type,
    name,
    quantifier,
    test: optionalExpression(reader, childOf(node, "Test")),
    from: node.from,
    to: node.to,
  };
}

function typeAndName(reader: Reader, node: Node): Pick<ParameterSyntax, "type" | "name"> {
  return { type: reader.type(partOf(node, "Type")), name: reader.name(partOf(node, "Definition")) };
}
