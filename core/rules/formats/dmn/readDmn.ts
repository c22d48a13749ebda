/** A DMN model as the text of a ruleset: inputs and decisions are variables, and `process` decides. */
import { claimName, parseXml, type XmlElement } from "../../../base";
import { quoteName } from "../../language/syntax/names";
import { inOrderOfNeed, oneLine, type Translation } from "../translation";
import { Boxes, logicIn, type Target } from "./boxes";
import { ANY, type Code, type FeelType, isVague, settled, typeText, variable } from "./code";
import {
  Body,
  braced,
  type Callable,
  childOf,
  childrenOf,
  docLines,
  Draft,
  localName,
  nameOf,
  Site,
} from "./draft";
import { pathOf } from "./expressions";
import { FUNCTION_NAMES } from "./functions";
import { ItemTypes } from "./itemTypes";
import { isSeparate } from "./tables";

const MOST_DEPTH = 100;
const NAMED = new Set(
  `inputData decision businessKnowledgeModel variable itemComponent formalParameter output column`.split(
    " ",
  ),
);

export function isDmn(source: string): boolean {
  const prolog = /\s*(?:<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^>]*>)/y;
  let at = 0;
  while (prolog.test(source)) at = prolog.lastIndex;
  return /^\s*<(?:[\w.-]+:)?definitions[\s>/]/.test(source.slice(at, at + 1000));
}

export function readDmn(source: string): Translation {
  const draft = new Draft(source);
  const root = parseXml(source, (reason, at) =>
    draft.refuse(at, `This is not well-formed XML: ${reason}.`),
  );
  return new Model(root, draft).translate();
}

class Model {
  private readonly process = new Body(undefined, true);
  private readonly boxes: Boxes;
  private readonly byId: Map<string | undefined, XmlElement>;
  private readonly decisions: XmlElement[];
  private readonly results = new Map<XmlElement, Code>();
  private readonly callables = new Map<string, Callable>();
  private depth = 0;

  constructor(
    private readonly root: XmlElement,
    private readonly draft: Draft,
  ) {
    const isCamunda = Object.values(root.attributes).some((value) => /camunda/i.test(value ?? ""));
    const hasInputData =
      !isCamunda && childrenOf(root, "inputData").some((each) => childOf(each, "variable"));
    this.boxes = new Boxes(root, new ItemTypes(root), hasInputData);
    this.byId = new Map(root.children.map((child) => [child.attributes.id, child]));
    this.decisions = childrenOf(root, "decision");
    draft.resolve = (name, type, site) => this.resolve(name, type, site);
    draft.callable = (name) => this.callable(name);
  }

  translate(): Translation {
    const { root, draft, decisions } = this;
    if (decisions.length === 0)
      draft.refuse(
        root.start,
        "This file has no DMN decision.",
        "Its <definitions> need a <decision>.",
      );
    FUNCTION_NAMES.forEach((name) => draft.names.add(name));
    this.learnNames(root, 0);
    const inputs = this.boxes.hasInputData ? childrenOf(root, "inputData") : [];
    for (const element of [...inputs, ...decisions]) {
      const name = nameOf(element);
      if (!name || claimName(name, draft.takenVariables) !== name)
        this.siteOf(element).refuse(name ? "Its name is used twice." : "It has no name.");
    }
    inputs.forEach((input) => this.declareInput(input));
    const ordered = inOrderOfNeed(
      decisions,
      (decision) => this.required(decision),
      (decision) => this.siteOf(decision).refuse("It requires itself, directly or through others."),
    );
    ordered.forEach((decision) => this.decide(decision));
    return draft.finish(root, this.process.lines);
  }

  private siteOf(element: XmlElement): Site {
    return new Site(this.draft, this.process, element);
  }

  private learnNames(element: XmlElement, depth: number): void {
    if (depth > MOST_DEPTH) this.draft.refuse(element.start, "The model is nested too deeply.");
    if (NAMED.has(localName(element))) this.draft.names.add(nameOf(element));
    for (const child of element.children) this.learnNames(child, depth + 1);
  }

  private required(decision: XmlElement): XmlElement[] {
    return childrenOf(decision, "informationRequirement").flatMap((requirement) => {
      const reference = childOf(requirement, "requiredDecision");
      if (!reference) return [];
      const { href = "" } = reference.attributes;
      const [, namespace, id] = /^(?:(.*)#)?(.*)$/s.exec(href)!;
      const isOwn = !namespace || namespace === this.root.attributes.namespace;
      const found = isOwn ? this.byId.get(id) : undefined;
      if (found && localName(found) === "decision") return found;
      return this.siteOf(decision)
        .in(reference)
        .refuse(`It requires ${href}, which is not in this file.`, "Copy it into the model.");
    });
  }

  private declareInput(element: XmlElement): void {
    const { types } = this.boxes;
    const site = this.siteOf(element);
    const declared = childOf(element, "variable");
    const name = nameOf(element);
    const code = variable(name, types.of(declared, site) ?? ANY);
    const line = site.line(types.declaration(name, code.type, declared, site));
    this.draft.inputLines.push(...docLines(element), line);
    this.draft.inputs.push(name);
    this.publish(element, code);
    types.guard(code, declared, site);
  }

  private publish(element: XmlElement, code: Code): void {
    const { globals } = this.draft;
    const alias = nameOf(childOf(element, "variable"));
    if (alias && !globals.has(alias)) globals.set(alias, code);
    globals.set(nameOf(element), code);
  }

  private decide(element: XmlElement): void {
    const { draft, boxes } = this;
    const site = this.siteOf(element);
    const logic =
      logicIn(element) ?? site.refuse("It has no logic.", "Give it a table or an expression.");
    const name = nameOf(element);
    const declared = childOf(element, "variable");
    let own: Code | undefined;
    const declare = (type: FeelType): Code => {
      draft.variableLines.push(
        ...docLines(element),
        site.line(site.in(logic).declaration(name, type)),
      );
      draft.outputs.push(name);
      return (own = variable(name, type));
    };
    const target: Target = {
      name,
      type: isSeparate(logic) ? undefined : boxes.types.of(declared, site),
      element: declared,
      declare,
    };
    const value = boxes.valueIn(element, site, target);
    if (!own && !value.parts) site.in(logic).assign(declare(target.type ?? value.type), value);
    this.results.set(element, own ?? value);
    this.publish(element, own ?? value);
  }

  /** Camunda reads a required decision by its id or by the names of its outputs. */
  private resolve(name: string, expected: FeelType | undefined, site: Site): Code | undefined {
    for (const decision of this.required(site.owner)) {
      const result = this.results.get(decision)!;
      if (decision.attributes.id === name) return result;
      const outputs = childrenOf(childOf(decision, "decisionTable"), "output").map(nameOf);
      if (outputs.includes(name)) return outputs.length > 1 ? pathOf(result, name, site) : result;
    }
    const { draft } = this;
    if (this.decisions.some((decision) => nameOf(decision) === name))
      site.refuse(`It uses the decision "${name}", but does not require it.`);
    if (this.boxes.hasInputData || name === "?" || draft.takenVariables.has(name)) return undefined;
    const drawn = childrenOf(this.root, "inputData").find((each) => nameOf(each) === name);
    const type =
      this.boxes.types.of(childOf(drawn, "variable"), site) ??
      (expected && !isVague(expected) ? expected : ANY);
    const code = variable(claimName(name, draft.takenVariables), type);
    draft.inputLines.push(site.line(site.declaration(name, type)));
    draft.inputs.push(name);
    draft.globals.set(name, code);
    return code;
  }

  /** A knowledge model becomes a block when it is first called. */
  private callable(name: string): Callable | undefined {
    const known = this.callables.get(name);
    if (known) return known;
    const { draft, boxes } = this;
    const element = childrenOf(this.root, "businessKnowledgeModel").find(
      (each) => nameOf(each) === name,
    );
    if (!element) return undefined;
    let site = new Site(draft, new Body(), element);
    const logic = childOf(element, "encapsulatedLogic");
    const kind = oneLine(logic?.attributes.kind ?? "FEEL");
    if (kind !== "FEEL") site.refuse(`A function in ${kind} cannot be translated.`);
    if (!logicIn(logic)) site.refuse("It has no logic.");
    if (++this.depth > MOST_DEPTH) site.refuse("Knowledge models call each other too deeply.");
    const locals: Code[] = [];
    const parameters = childrenOf(logic, "formalParameter").map((each): [string, FeelType] => {
      const local = variable(nameOf(each), boxes.types.of(each, site) ?? ANY);
      locals.push(local);
      site = site.with(nameOf(each), local);
      return [nameOf(each), local.type];
    });
    const callable: Callable = { block: claimName(name, draft.takenBlocks), parameters };
    this.callables.set(name, callable);
    const typed = logicIn(logic);
    callable.result =
      localName(typed!) === "decisionTable" ? undefined : boxes.types.of(typed, site);
    const value = boxes.valueIn(logic, site, { name: `${name} table`, type: callable.result });
    callable.result ??= value.type;
    site.in(typed!).act(`return ${settled(value).text};`);
    const spelt = locals.map(({ text, type }) => `${typeText(type, site.refuse)} ${text}`);
    const head = `${typeText(callable.result, site.refuse)} ${quoteName(callable.block)}(${spelt.join(", ")})`;
    draft.blocks.push([...docLines(element), ...braced(head, element.start, site.body.lines)]);
    this.depth--;
    return callable;
  }
}
