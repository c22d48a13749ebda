/** DMN's boxed expressions: the logic of decisions and knowledge models. */
import type { XmlElement } from "../../../base";
import { oneLine } from "../translation";
import { ANY, BOOLEAN, choice, type Code, type FeelType, NULL } from "./code";
import { childOf, childrenOf, localName, nameOf, type Site, textIn } from "./draft";
import { invoke, translate } from "./expressions";
import { type Feel, readExpression } from "./feel";
import type { ItemTypes } from "./itemTypes";
import { translateTable } from "./tables";
import { conform, fieldType, type Given, listCode, objectOf } from "./values";

/** What a boxed expression's value is for. */
export interface Target {
  name: string;
  type?: FeelType;
  /** The element that names the type. */
  element?: XmlElement;
  /** Gives the variable that will hold it, so that a table can assign that itself. */
  declare?(type: FeelType): Code;
}

const KINDS = new Set(
  `literalExpression decisionTable context invocation list relation conditional functionDefinition
  filter for some every`.split(/\s+/),
);

export const logicIn = (element: XmlElement | undefined): XmlElement | undefined =>
  element?.children.find((child) => KINDS.has(localName(child)));

export class Boxes {
  constructor(
    private readonly root: XmlElement,
    readonly types: ItemTypes,
    /** Without any, and in Camunda's models, which only draw it, a name that means nothing else is an input. */
    readonly hasInputData: boolean,
  ) {}

  /** Names and literals are the same in JUEL, which Camunda 7 has besides. */
  checkLanguage(element: XmlElement, site: Site): void {
    const language =
      element.attributes.expressionLanguage ?? this.root.attributes.expressionLanguage;
    if (!language || /feel/i.test(language)) return;
    if (/juel/i.test(language) && /^(?:-?[\w.]*|"[^"\\$#]*")$/.test(textIn(element))) return;
    site.refuse(`An expression in ${language} cannot be translated.`, "Write it in FEEL.");
  }

  /** The FEEL of an element with a `text`. */
  feelIn(element: XmlElement, site: Site): Feel {
    this.checkLanguage(element, site);
    return readExpression(textIn(element) || "null", site.draft.names, site.refuse);
  }

  /** The value of the expression in `holder`. The rules that it needs are added to the site's block. */
  valueIn(holder: XmlElement | undefined, site: Site, target: Target): Code {
    const element = logicIn(holder);
    return element ? this.value(element, site, target) : NULL;
  }

  private value(element: XmlElement, outer: Site, target: Target): Code {
    const site = outer.in(element);
    const kind = localName(element);
    if (kind === "decisionTable") return translateTable(this, element, site, target);
    const code = this.unconverted(kind, element, site, { ...target, declare: undefined });
    return target.type ? conform(code, target.type, site) : code;
  }

  private unconverted(kind: string, element: XmlElement, site: Site, target: Target): Code {
    const { name, type } = target;
    const item = type?.kind === "list" && type.item !== ANY ? type.item : undefined;
    const itemsIn = (holder: XmlElement): XmlElement[] =>
      holder.children.filter((child) => KINDS.has(localName(child)));
    switch (kind) {
      case "literalExpression":
        return translate(this.feelIn(element, site), site, type);
      case "context":
        return this.context(element, site, target);
      case "invocation": {
        const given = childrenOf(element, "binding").map((binding): Given => {
          const parameter = nameOf(childOf(binding, "parameter"));
          return [parameter, (type) => this.kept(binding, site, { name: parameter, type })];
        });
        return invoke(oneLine(textIn(logicIn(element))), given, site);
      }
      case "list": {
        const items = itemsIn(element).map((each) => this.value(each, site, { name, type: item }));
        return listCode(items, item, site);
      }
      case "relation": {
        const columns = childrenOf(element, "column");
        const rows = childrenOf(element, "row").map((row) => {
          const cells = itemsIn(row);
          const values = columns.map((column, at): [string, Code] => {
            const field = nameOf(column);
            const type = fieldType(item, field) ?? this.types.of(column, site);
            const value = at < cells.length ? this.value(cells[at], site, { name, type }) : NULL;
            return [field, value === NULL && type ? { ...NULL, type } : value];
          });
          return objectOf(new Map(values), site, item);
        });
        return listCode(rows, item, site);
      }
      case "conditional": {
        const part = (which: string, type?: FeelType): Code =>
          this.kept(childOf(element, which), site, { name: `${name} ${which}`, type });
        return choice(part("if", BOOLEAN), part("then", type), part("else", type));
      }
      default:
        return site.refuse(
          `A boxed <${kind}> cannot be translated.`,
          kind === "functionDefinition"
            ? "Make it a knowledge model."
            : "Write it as a literal expression.",
        );
    }
  }

  /** A knowledge model's table has one result for all calls, so a value that is used later is kept. */
  private kept(holder: XmlElement | undefined, site: Site, target: Target): Code {
    const value = this.valueIn(holder, site, target);
    const isShared = !site.body.isProcess && childOf(holder, "decisionTable");
    return isShared ? site.keep(target.name, value) : value;
  }

  private context(element: XmlElement, outer: Site, target: Target): Code {
    const values = new Map<string, Code>();
    let site = outer;
    for (const entry of childrenOf(element, "contextEntry")) {
      const variable = childOf(entry, "variable");
      site = site.in(entry);
      if (!variable) return this.valueIn(entry, site, target);
      const name = nameOf(variable);
      const type = this.types.of(variable, site) ?? fieldType(target.type, name);
      const value = this.valueIn(entry, site, { name, type, element: variable });
      const kept = site.keep(name, value, type ?? value.type);
      values.set(name, kept);
      site = site.with(name, kept);
    }
    return objectOf(values, outer, target.type);
  }
}
