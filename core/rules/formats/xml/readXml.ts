import { parseXml, suggestName, type XmlElement } from "../../../base";
import { MOST_HEIGHT, MOST_NESTING } from "../../language/parse/limits";
import { errorAt, type Finding } from "../../language/problem";
import { readType } from "../../language/syntax/names";
import type { RulesetSyntax } from "../../language/syntax/tree";
import { fireAllPolicies } from "../earlierPolicies";
import {
  type AnyNode,
  type AttributeForm,
  type ElementForm,
  ELEMENTS,
  type Slot,
  XML_VERSION,
} from "./schema";

const COMMENT = /^(?:(?:\/\/|%)[^\n\r]*|\/\*(?:(?!\*\/)[^])*\*\/)$/;

class Refusal extends Error {
  readonly finding: Finding;

  constructor(at: number, message: string, hint?: string, code = "bad-xml") {
    super(message);
    this.finding = errorAt({ from: at, to: at }, code, message, hint);
  }
}

export function isXml(source: string): boolean {
  return /^\s*</.test(source);
}

/** The tree that an XML text describes, with spans in that text, or else its first fault. */
export function readXml(source: string): { syntax: RulesetSyntax } | { finding: Finding } {
  try {
    const root = parseRoot(source);
    if (root.name !== "ruleset")
      throw new Refusal(root.start, `This XML holds a <${root.name}>, not a <ruleset>.`);
    const { version = "1" } = root.attributes;
    if (version !== "1" && version !== XML_VERSION) {
      throw new Refusal(
        root.start,
        `This ruleset is in version ${version} of the XML form.`,
        "Open it with a newer Reckon.",
      );
    }
    const syntax = readElement(root, 0) as unknown as RulesetSyntax;
    if (version === "1") fireAllPolicies(syntax);
    return { syntax };
  } catch (error) {
    if (error instanceof Refusal) return { finding: error.finding };
    throw error;
  }
}

function parseRoot(source: string): XmlElement {
  // Blanks before the declaration are common in XML that was pasted.
  const movable = source.replace(/^\s+<\?xml[^>]*>/, (start) => start.replace(/[^\n]/g, " "));
  return parseXml(
    movable,
    (reason, at) => new Refusal(at, `This is not well-formed XML: ${reason}.`),
  );
}

function readElement(element: XmlElement, depth: number): AnyNode {
  if (depth > MOST_HEIGHT + MOST_NESTING)
    throw new Refusal(element.start, "This is nested too deeply.", undefined, "too-deep");
  const form = ELEMENTS.get(element.name) ?? {};
  const { slots = {}, direct, comments = [] } = form;
  const node: AnyNode = { kind: form.kind ?? element.name, from: element.start, to: element.end };
  readAttributes(element, form, node);
  const contents = new Map<string, XmlElement[]>(direct ? [[direct, []]] : []);
  for (const child of elementsIn(element)) {
    const isSlot = child.name !== direct && Object.hasOwn(slots, child.name);
    if (child.name === "comment" && comments.length > 0) readComment(child, comments, node);
    else if (isSlot && !contents.has(child.name)) contents.set(child.name, elementsIn(child));
    else if (direct && !isSlot) contents.get(direct)?.push(child);
    else throw misplaced(child, element.name, Object.keys(slots));
  }
  for (const [field, slot] of Object.entries(slots)) {
    const children = contents.get(field);
    checkSlot(element, field, slot, children ?? []);
    const nodes: AnyNode[] = [];
    for (const child of children ?? []) nodes.push(readElement(child, depth + 1));
    if (slot.count === "one" || slot.count === "optional") node[field] = nodes[0];
    else if (children || slot.count !== "optionalList") node[field] = nodes;
  }
  return node;
}

function checkSlot(
  element: XmlElement,
  field: string,
  { kinds, count }: Slot,
  children: readonly XmlElement[],
): void {
  const stranger = children.find(({ name }) => !kinds.includes(name));
  if (stranger) throw misplaced(stranger, element.name, kinds);
  if (children.length === 0 && (count === "one" || count === "some")) {
    throw new Refusal(element.start, `This <${element.name}> lacks its ${field}.`);
  }
  if (children.length > 1 && (count === "one" || count === "optional")) {
    throw new Refusal(children[1].start, `A <${element.name}> has only one ${field}.`);
  }
}

function misplaced(element: XmlElement, parent: string, allowed: readonly string[]): Refusal {
  return new Refusal(
    element.start,
    `<${element.name}> cannot stand here in a <${parent}>.`,
    suggestName(element.name, allowed),
  );
}

function elementsIn(element: XmlElement): XmlElement[] {
  if (element.text.trim() === "") return element.children;
  throw new Refusal(element.start, `A <${element.name}> holds elements, not text.`);
}

function readComment(element: XmlElement, places: readonly string[], node: AnyNode): void {
  const { place = "before" } = element.attributes;
  if (!places.includes(place))
    throw new Refusal(element.start, `A comment cannot have the place "${place}" here.`);
  const text = unescape(element.text.trim());
  const comment = COMMENT.test(text) ? text : `/** ${text.replaceAll("*/", "* /")} */`;
  ((node[place] ??= []) as string[]).push(comment);
}

function readAttributes(
  element: XmlElement,
  { attributes = {} }: ElementForm,
  node: AnyNode,
): void {
  const given = new Map(Object.entries(element.attributes));
  if (given.get("spaced") === "true") node.spaced = true;
  for (const [key, form] of Object.entries(attributes)) {
    const field = key.replace("?", "");
    const text = given.get(field);
    given.delete(field);
    if (text === undefined && field !== key) continue;
    if (text === undefined)
      throw new Refusal(element.start, `This <${element.name}> lacks the attribute "${field}".`);
    node[field] = attributeValue(unescape(text), form, element.start);
    if (node[field] === undefined)
      throw new Refusal(
        element.start,
        `"${text.slice(0, 60)}" cannot be the ${field} of a <${element.name}>.`,
      );
  }
  const stranger = [...given.keys()].find((name) => !/^(spaced|version|xmlns|\w+:.*)$/.test(name));
  if (stranger !== undefined) {
    const hint = suggestName(
      stranger,
      Object.keys(attributes).map((key) => key.replace("?", "")),
    );
    throw new Refusal(element.start, `A <${element.name}> has no attribute "${stranger}".`, hint);
  }
}

function attributeValue(text: string, form: AttributeForm, at: number): unknown {
  switch (form) {
    case "name":
      return text === "" ? undefined : { text, from: at, to: at };
    case "type":
      return readType(text, at);
    case "text":
      return text;
    case "flag":
      return text === "true" ? true : text === "false" ? false : undefined;
    case "number":
      return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
    default:
      return form.test(text) ? text : undefined;
  }
}

function unescape(text: string): string {
  return text.replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
