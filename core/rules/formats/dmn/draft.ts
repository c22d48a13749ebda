/** The ruleset that a DMN model is turning into. */
import { claimName, suggestName, type XmlElement } from "../../../base";
import { TYPE_NAMES } from "../../language/check/typing";
import { findLineStarts, placeOf } from "../../language/lines";
import { quoteName, quoteTypeName } from "../../language/syntax/names";
import { oneLine, reservedBlockNames, type Translation, Untranslatable } from "../translation";
import { type Code, type FeelType, settled, type Structure, typeText, variable } from "./code";
import { KnownNames, type Refuse } from "./feel";

/** `at` is the offset of the element that it comes from. */
interface DraftLine {
  text: string;
  at: number;
}

/** A knowledge model. */
export interface Callable {
  block: string;
  parameters: [name: string, type: FeelType][];
  result?: FeelType;
}

export const localName = ({ name }: XmlElement): string => name.slice(name.indexOf(":") + 1);
export const childrenOf = (element: XmlElement | undefined, name: string): XmlElement[] =>
  element?.children.filter((child) => localName(child) === name) ?? [];
export const childOf = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element?.children.find((child) => localName(child) === name);
export const nameOf = (element?: XmlElement): string => oneLine(element?.attributes.name ?? "");
export const textIn = (element?: XmlElement): string => childOf(element, "text")?.text.trim() ?? "";

/** The value of an attribute of any namespace but DMN's own. */
export function extension({ attributes }: XmlElement, name: string): string | undefined {
  return Object.entries(attributes).find(([key]) => key.endsWith(`:${name}`))?.[1];
}

export function docLines(element: XmlElement): DraftLine[] {
  const text = oneLine(childOf(element, "description")?.text ?? "").replaceAll("*/", "* /");
  return text ? [{ text: `/** ${text} */`, at: element.start }] : [];
}

export function braced(head: string, at: number, lines: readonly DraftLine[]): DraftLine[] {
  const inner = lines.map((line) => ({ ...line, text: `  ${line.text}` }));
  return [{ text: `${head} {`, at }, ...inner, { text: "}", at }];
}

export class Draft {
  readonly names = new KnownNames();
  readonly classes: (() => DraftLine[])[] = [];
  readonly inputLines: DraftLine[] = [];
  readonly variableLines: DraftLine[] = [];
  readonly blocks: DraftLine[][] = [];
  readonly inputs: string[] = [];
  readonly outputs: string[] = [];
  readonly takenVariables = new Set<string>();
  readonly takenBlocks = reservedBlockNames();
  readonly takenLabels = new Set<string>();
  readonly takenTypes = new Set(TYPE_NAMES.keys());
  /** The inputs, and the decisions so far. */
  readonly globals = new Map<string, Code>();
  /** By their fields: FEEL's structures of one shape are one type. */
  readonly shapes = new Map<string, Structure>();
  /** Blocks that stand in for FEEL's functions, by their text. */
  readonly standIns = new Map<string, string>();
  /** Gives a name that is none of the above a meaning, if the model allows it one. */
  resolve: (name: string, type: FeelType | undefined, site: Site) => Code | undefined = () =>
    undefined;
  callable: (name: string) => Callable | undefined = () => undefined;
  private readonly lineStarts: number[];

  constructor(source: string) {
    this.lineStarts = findLineStarts(source);
  }

  refuse(at: number, message: string, hint?: string): never {
    throw new Untranslatable(placeOf(this.lineStarts, at), "bad-dmn", message, hint);
  }

  /** The class of these fields. */
  structure(name: string, fields: Map<string, FeelType>, site: Site): Structure {
    const shape = shapeOf(fields, site.refuse);
    const twin = this.shapes.get(shape);
    if (twin) return twin;
    const type: Structure = { kind: "structure", name: claimName(name, this.takenTypes), fields };
    this.shapes.set(shape, type);
    const lines = [...fields].map(([field, each]) => site.line(site.declaration(field, each)));
    this.classes.push(() => braced(`class ${quoteTypeName(type.name)}`, site.at, lines));
    return type;
  }

  finish(root: XmlElement, process: DraftLine[]): Translation {
    const at = root.start;
    const listed = (word: string, names: string[]): DraftLine[] =>
      names.length > 0 ? [{ text: `${word} { ${names.map(quoteName).join(", ")} };`, at }] : [];
    const parts = [
      ...this.classes.map((write) => write()),
      [
        ...braced("variables", at, [...this.inputLines, ...this.variableLines]),
        ...listed("inputs", this.inputs),
        ...listed("outputs", this.outputs),
      ],
      ...this.blocks,
      braced("void process()", at, process),
    ];
    const members = parts.flatMap((part, index) => (index ? [{ text: "", at }, ...part] : part));
    const head = `ruleset ${quoteName(nameOf(root) || "Decisions")}`;
    const translation: Translation = { text: "", starts: [], origins: [] };
    for (const line of [...docLines(root), ...braced(head, at, members)]) {
      translation.starts.push(translation.text.length);
      translation.origins.push(placeOf(this.lineStarts, line.at));
      translation.text += `${line.text.trimEnd()}\n`;
    }
    return translation;
  }
}

export function shapeOf(fields: Map<string, FeelType>, refuse: Refuse): string {
  return JSON.stringify([...fields].map(([name, type]) => [name, typeText(type, refuse)]).sort());
}

/** A block that is being written. */
export class Body {
  readonly lines: DraftLine[] = [];
  readonly declared: Code[] = [];
  /** The locals of other blocks that it reads, which become its parameters. */
  readonly borrowed = new Set<Code>();

  /** What `process` declares are variables of the ruleset. */
  constructor(
    readonly outer?: Body,
    readonly isProcess = false,
  ) {}
}

interface Scope {
  name: string;
  code: Code;
  locals: Code[];
  body: Body;
  outer?: Scope;
}

/** Where an expression stands: its element, the block that it goes into, and the names in sight. */
export class Site {
  constructor(
    readonly draft: Draft,
    readonly body: Body,
    /** The decision or knowledge model. */
    readonly owner: XmlElement,
    readonly at = owner.start,
    private readonly scope?: Scope,
  ) {}

  readonly refuse: Refuse = (reason, hint) =>
    this.draft.refuse(
      this.at,
      `In the ${localName(this.owner)} "${nameOf(this.owner)}": ${reason}`,
      hint,
    );

  in(element: XmlElement): Site {
    return new Site(this.draft, this.body, this.owner, element.start, this.scope);
  }

  /** In a block of its own, which will be called from here. */
  apart(): Site {
    return new Site(this.draft, new Body(this.body), this.owner, this.at, this.scope);
  }

  /** `locals` are those that the code reads. */
  with(name: string, code: Code, locals = this.body.isProcess ? [] : [code]): Site {
    const scope = { name, code, locals, body: this.body, outer: this.scope };
    return new Site(this.draft, this.body, this.owner, this.at, scope);
  }

  find(name: string): Code | undefined {
    let { scope } = this;
    while (scope && scope.name !== name) scope = scope.outer;
    if (!scope) return this.draft.globals.get(name);
    for (let body = this.body; body !== scope.body; body = body.outer!)
      for (const local of scope.locals) body.borrowed.add(local);
    return scope.code;
  }

  localsInSight(): Code[] {
    const locals: Code[] = [];
    for (let { scope } = this; scope; scope = scope.outer) locals.push(...scope.locals);
    return [...new Set(locals)];
  }

  lookUp(name: string, expected?: FeelType): Code {
    return (
      this.find(name) ??
      this.draft.resolve(name, expected, this) ??
      this.refuse(`There is no "${name}".`, suggestName(name, [...this.draft.globals.keys()]))
    );
  }

  line(text: string): DraftLine {
    return { text, at: this.at };
  }

  declaration(name: string, type: FeelType): string {
    return `${typeText(type, this.refuse)} ${quoteName(name)};`;
  }

  act(text: string): void {
    this.body.lines.push(this.line(`: ${text}`));
  }

  assign(target: Code, value: Code): void {
    this.act(`${target.text} = ${settled(value).text};`);
  }

  /** A new variable of the ruleset, named as nearly so as it can be. */
  global(wanted: string, type: FeelType, isOutput = false): Code {
    const name = claimName(wanted, this.draft.takenVariables);
    if (isOutput) this.draft.outputs.push(name);
    this.draft.variableLines.push(this.line(this.declaration(name, type)));
    return variable(name, type);
  }

  /** A name for a local, which hides no variable and no local in sight. */
  local(wanted: string, type: FeelType): Code {
    const inSight = new Set(
      [...this.localsInSight(), ...this.body.declared].map(({ text }) => text),
    );
    let name = wanted;
    for (let copy = 2; inSight.has(quoteName(name)) || this.draft.takenVariables.has(name); copy++)
      name = `${wanted}_${copy}`;
    return variable(name, type);
  }

  /** A value under a name, for the rest of the block. */
  keep(wanted: string, value: Code, type = value.type): Code {
    if (this.body.isProcess) {
      const target = this.global(wanted, type);
      this.assign(target, value);
      return target;
    }
    const target = this.local(wanted, type);
    this.body.declared.push(target);
    this.act(`${typeText(type, this.refuse)} ${target.text} = ${settled(value).text};`);
    return target;
  }

  /** The parameters and the arguments of the block that was set `apart`. */
  passed(): [parameters: string, values: string] {
    const locals = [...this.body.borrowed];
    return [
      locals.map(({ text, type }) => `${typeText(type, this.refuse)} ${text}`).join(", "),
      locals.map(({ text }) => text).join(", "),
    ];
  }
}
