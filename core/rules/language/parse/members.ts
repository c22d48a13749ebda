import { IMPORT_PATH } from "../syntax/names";
import type {
  BlockSyntax,
  GuaranteeSyntax,
  ImportSyntax,
  Member,
  Name,
  RulesetSyntax,
  SettingSyntax,
} from "../syntax/tree";
import { attachComments, buildExpression, buildName, buildWithoutComments } from "./expressions";
import { childOf, childrenOf, type Node, partOf } from "./nodes";
import type { Reader } from "./reader";
import { buildParameters, buildRule } from "./rules";
import { buildDeclarations } from "./statements";
import { buildTable } from "./tables";
import { buildTerm } from "./terms";

const MEMBERS = new Set([
  "Import",
  "Class",
  "Variables",
  "NameSection",
  "Functions",
  "Guarantees",
  "Block",
  "Table",
  "Rule",
]);

export function buildRuleset(reader: Reader, root: Node): RulesetSyntax {
  const imports = childrenOf(root, "Import").flatMap((line) => buildImport(reader, line) ?? []);
  const node = childOf(root, "Ruleset") ?? root;
  const [ruleset] = reader.lines([node], node.to, (): RulesetSyntax => {
    const nodes = childOf(node, "Members")?.children.filter(({ name }) => MEMBERS.has(name)) ?? [];
    return {
      kind: "ruleset",
      name: optionalName(reader, node, "Definition") ?? {
        text: "",
        from: node.from,
        to: node.from,
      },
      members: [
        ...imports,
        ...reader.lines(nodes, node.to, (member) => buildMember(reader, member)),
      ],
      closing: reader.closing(node.to),
      from: node.from,
      to: node.to,
    };
  });
  ruleset.ending = reader.closing(Infinity);
  return ruleset;
}

function buildMember(reader: Reader, node: Node): Member | undefined {
  const { from, to } = node;
  switch (node.name) {
    case "Class": {
      const name = optionalName(reader, node, "Definition");
      const declarations = buildDeclarations(reader, childOf(node, "Fields"));
      return name && { kind: "class", name, declarations, closing: reader.closing(to), from, to };
    }
    case "Variables": {
      const declarations = buildDeclarations(reader, childOf(node, "Declarations"));
      return { kind: "variables", declarations, closing: reader.closing(to), from, to };
    }
    case "NameSection": {
      const kind = node.children[0]?.name;
      if (kind !== "inputs" && kind !== "outputs" && kind !== "predicates") return undefined;
      const names = sound(childrenOf(node, "VariableName")).map((name) => buildName(reader, name));
      return { kind, names, from, to };
    }
    case "Functions": {
      const functions = sound(childrenOf(node, "Function")).map((part) => ({
        kind: "function" as const,
        name: reader.name(partOf(part, "Definition")),
        arity: Number(reader.text(partOf(part, "Number")).replaceAll("_", "")),
        from: part.from,
        to: part.to,
      }));
      return { kind: "functions", functions, from, to };
    }
    case "Guarantees": {
      const nodes = sound(childrenOf(childOf(node, "GuaranteeList"), "Guarantee"));
      const guarantees = reader.lines(nodes, to, (each) =>
        reader.attempt(() => buildGuarantee(reader, each)),
      );
      return { kind: "guarantees", guarantees, closing: reader.closing(to), from, to };
    }
    case "Block":
      return buildBlock(reader, node);
    case "Table":
      return buildTable(reader, node);
    case "Rule":
      return buildRule(reader, node);
    default:
      return buildImport(reader, node);
  }
}

function buildGuarantee(reader: Reader, node: Node): GuaranteeSyntax {
  const name = reader.name(partOf(node, "Label"));
  const [first, second] = childrenOf(node, "Expression").map((side) =>
    buildExpression(reader, side),
  );
  const sides = second ? { premise: first, conclusion: second } : { conclusion: first };
  return { kind: "guarantee", name, ...sides, from: node.from, to: node.to };
}

function buildBlock(reader: Reader, node: Node): BlockSyntax | undefined {
  const { from, to } = node;
  const type = childOf(node, "Type");
  const name = optionalName(reader, node, "BlockName");
  const list = childOf(node, "Rules") ?? childOf(node, "Clauses");
  if (!type || type.broken || !name || !list) return undefined;
  const settings = reader.attempt(() => buildSettings(reader, node)) ?? [];
  const nodes = list.children.filter(({ name }) => name === "Rule" || name === "ClauseRule");
  return {
    kind: "block",
    type: reader.type(type),
    name,
    parameters: buildParameters(reader, node),
    engine: optionalName(reader, node, "EngineName") ?? optionalName(reader, node, "Predicate"),
    settings,
    rules: reader.lines(nodes, to, (rule) => buildRule(reader, rule)),
    closing: reader.closing(to),
    from,
    to,
  };
}

function buildSettings(reader: Reader, block: Node): SettingSyntax[] {
  const terms = childOf(block, "TermSettings");
  if (terms) return terms.broken ? [] : buildTermSettings(reader, terms);
  return sound(childrenOf(childOf(block, "Arguments"), "Expression")).map((node) => {
    const setting = buildWithoutComments(reader, node);
    if (setting.kind === "binary" && setting.operator === "=") {
      const { left, right: value, from, to } = setting;
      attachComments(reader, value);
      const prefixed = left.kind === "member" && reader.text(left.object) === "ARL";
      if (prefixed || left.kind === "name")
        return { kind: "setting", name: left.name, value, from, to };
    }
    return reader.abandon(
      node,
      "This is not an engine's parameter.",
      "Write it as ARL.Name = value.",
    );
  });
}

function buildTermSettings(reader: Reader, list: Node): SettingSyntax[] {
  const groups: Node[][] = [];
  for (const part of list.children.slice(1, -1)) {
    if (part.name === "TermSetting") groups.push([part]);
    else groups[groups.length - 1].push(part);
  }
  return groups.map(([first, ...parts]) => {
    if (parts.at(-1)?.name === ",") parts.pop();
    const text = reader.text(first).slice("ARL.".length, -1).trimEnd();
    const start = first.from + "ARL.".length;
    const span = { from: first.from, to: (parts.at(-1) ?? first).to };
    const name = { text, from: start, to: start + text.length };
    return { kind: "termSetting", name, value: buildTerm(reader, parts, span), ...span };
  });
}

function buildImport(reader: Reader, node: Node): ImportSyntax | undefined {
  const { from, to } = node;
  const [, word, rest] = /^(\w*)(.*?);?$/s.exec(reader.text(node))!;
  const path = rest
    .replace(/\/\*.*?\*\//gs, "")
    .trim()
    .replace(/\s*\.\s*/g, ".")
    .replace(/\s+/g, " ");
  if (word === "import" && IMPORT_PATH.test(path)) return { kind: "import", path, from, to };
  if (node.broken) return undefined;
  const [message, hint] =
    word === "import"
      ? ["This is not the name of a class.", "Write it like: import java.util.Vector;"]
      : [
          "A library needs Java's reflection, which Reckon leaves out.",
          "Built-in functions need no library. Declare those of the host with: functions { name/2 }",
        ];
  reader.report(node, message, hint, "java-import");
  return undefined;
}

function optionalName(reader: Reader, node: Node, part: string): Name | undefined {
  const child = childOf(node, part);
  return child && !child.broken && child.to > child.from ? reader.name(child) : undefined;
}

function sound(nodes: readonly Node[]): Node[] {
  return nodes.filter((node) => !node.broken);
}
