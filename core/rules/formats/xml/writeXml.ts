import { unicodeEscape } from "../../../base";
import { printType } from "../../language/syntax/names";
import type { Name, RulesetSyntax, RuleSyntax, TypeSyntax } from "../../language/syntax/tree";
import {
  type AnyNode,
  type AttributeForm,
  elementOf,
  ELEMENTS,
  nodesIn,
  XML_VERSION,
} from "./schema";

/** Deeper levels are not indented further, or a long chain would fill the file with blanks. */
const MOST_INDENT = 40;

export function writeXml(syntax: RulesetSyntax): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  writeElement(lines, "ruleset", syntax as unknown as AnyNode, 0);
  return `${lines.join("\n")}\n`;
}

/** One rule's element, as it stands in a block. */
export function writeRuleXml(rule: RuleSyntax): string {
  const lines: string[] = [];
  writeElement(lines, "rule", rule as unknown as AnyNode, 0);
  return `${lines.join("\n")}\n`;
}

function writeElement(lines: string[], name: string, node: AnyNode, depth: number): void {
  const { attributes = {}, slots = {}, direct, comments = [] } = ELEMENTS.get(name) ?? {};
  const indent = "  ".repeat(Math.min(depth, MOST_INDENT));
  let start = `${indent}<${name}${name === "ruleset" ? ` version="${XML_VERSION}"` : ""}`;
  for (const [key, form] of Object.entries(attributes)) {
    const field = key.replace("?", "");
    if (node[field] !== undefined)
      start += ` ${field}="${escape(attributeText(node[field], form), /["\n\t]/g)}"`;
  }
  if (node.spaced) start += ' spaced="true"';
  const opened = lines.push(`${start}>`);
  for (const place of comments) {
    for (const comment of (node[place] as string[] | undefined) ?? []) {
      lines.push(
        `${indent}  <comment${place === "before" ? "" : ` place="${place}"`}>${escape(comment)}</comment>`,
      );
    }
  }
  for (const [field, slot] of Object.entries(slots)) {
    const nodes = nodesIn(node, field);
    if (node[field] === undefined || (nodes.length === 0 && slot.count === "any")) continue;
    const wrapped = field !== direct;
    const wrapper = wrapped ? lines.push(`${indent}  <${field}>`) : 0;
    for (const child of nodes)
      writeElement(lines, elementOf(child, slot), child, depth + (wrapped ? 2 : 1));
    if (wrapped) close(lines, wrapper, `${indent}  `, field);
  }
  close(lines, opened, indent, name);
}

/** An element with nothing in it closes itself, and one with a single short line takes one line. */
function close(lines: string[], opened: number, indent: string, name: string): void {
  const start = lines[opened - 1];
  const inner = lines.length === opened + 1 ? lines[opened].trimStart() : "";
  if (lines.length === opened) lines[opened - 1] = `${start.slice(0, -1)}/>`;
  else if (inner && start.length + inner.length < 90)
    lines.splice(opened - 1, 2, `${start}${inner}</${name}>`);
  else lines.push(`${indent}</${name}>`);
}

function attributeText(value: unknown, form: AttributeForm): string {
  if (form === "name") return (value as Name).text;
  return form === "type" ? printType(value as TypeSyntax) : String(value);
}

/** What XML cannot hold at all is written as `\uXXXX`, and so is a backslash that could start that. */
function escape(text: string, also?: RegExp): string {
  const escaped = text
    .replace(/\\(?=u)|[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, unicodeEscape)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
  return also
    ? escaped.replace(also, (char) => (char === '"' ? "&quot;" : `&#${char.charCodeAt(0)};`))
    : escaped;
}
