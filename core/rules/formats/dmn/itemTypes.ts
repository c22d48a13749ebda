/** DMN's item definitions as types and classes, and the values that they allow. */
import { claimName, suggestName, type XmlElement } from "../../../base";
import { quoteName, quoteTypeName } from "../../language/syntax/names";
import {
  ANY,
  BOOLEAN,
  type Code,
  DATE,
  type FeelType,
  field,
  isNull,
  listOf,
  logic,
  method,
  negation,
  NUMBER,
  STRING,
  stringCode,
  type Structure,
} from "./code";
import { braced, childOf, childrenOf, nameOf, shapeOf, type Site, textIn } from "./draft";
import { holds } from "./expressions";
import { readTests } from "./feel";

/** With those of XML Schema and Camunda, in lower case and without spaces. */
const SIMPLE = new Map<string, FeelType>([
  ...["number", "integer", "int", "long", "double", "decimal"].map((n) => [n, NUMBER] as const),
  ...["date", "datetime", "dateandtime"].map((name) => [name, DATE] as const),
  ...["any", "context", "undefined", "<undefined>"].map((name) => [name, ANY] as const),
  ["string", STRING],
  ["boolean", BOOLEAN],
  ["list", listOf(ANY)],
]);
const MOST_DEPTH = 100;

const withoutPrefix = (reference: string): string => reference.trim().replace(/^.*[:}]/, "");

export class ItemTypes {
  private readonly definitions: Map<string, XmlElement>;
  private readonly types = new Map<XmlElement, FeelType>();
  /** The structures that hold themselves. */
  private readonly recursive = new Set<FeelType>();
  private depth = 0;

  constructor(root: XmlElement) {
    this.definitions = new Map(childrenOf(root, "itemDefinition").map((d) => [nameOf(d), d]));
  }

  /** What an element's `typeRef` says, unless that is nothing. */
  of(element: XmlElement | undefined, site: Site): FeelType | undefined {
    const reference = element?.attributes.typeRef;
    const type = reference ? this.named(reference, site.in(element)) : ANY;
    return type === ANY ? undefined : type;
  }

  /** The values that an element's type allows, or that of its items. */
  allowed(element: XmlElement | undefined): XmlElement | undefined {
    for (const each of this.lineage(element)) {
      const values = childOf(each, "allowedValues") ?? childOf(each, "typeConstraint");
      if (textIn(values)) return values;
    }
    return undefined;
  }

  /** The definitions of the fields of an element's type. */
  components(element: XmlElement | undefined): XmlElement[] {
    return this.lineage(element).flatMap((each) => childrenOf(each, "itemComponent"));
  }

  /** A text that allows only some values is a Categorical. */
  declaration(name: string, type: FeelType, element: XmlElement | undefined, site: Site): string {
    const values = type === STRING && enumerated(this.allowed(element), site);
    if (!values) return site.declaration(name, type);
    return `Categorical ${quoteName(name)} = new Categorical(${values.join(", ")});`;
  }

  /** Adds the rules that refuse whatever else an input's type does not allow. */
  guard(value: Code, element: XmlElement | undefined, site: Site): void {
    const { type } = value;
    if (type.kind === "list" || this.recursive.has(type)) return;
    const values = this.allowed(element);
    if (values && !(type === STRING && enumerated(values, site))) guard(value, values, site);
    for (const component of type.kind === "structure" ? this.components(element) : []) {
      const name = nameOf(component);
      this.guard(field(value, name, (type as Structure).fields.get(name)!), component, site);
    }
  }

  private lineage(element: XmlElement | undefined): XmlElement[] {
    const all: XmlElement[] = [];
    while (element && !all.includes(element)) {
      all.push(element);
      const reference = element.attributes.typeRef ?? childOf(element, "typeRef")?.text ?? "";
      element = this.definitions.get(withoutPrefix(reference));
    }
    return all;
  }

  private named(reference: string, site: Site): FeelType {
    const name = withoutPrefix(reference);
    const definition = reference.startsWith("feel:") ? undefined : this.definitions.get(name);
    if (definition) return this.defined(definition, site);
    const simple = SIMPLE.get(name.toLowerCase().replaceAll(" ", ""));
    if (simple) return simple;
    if (/^time$|duration$/i.test(name)) site.refuse(`The type "${name}" cannot be translated.`);
    return site.refuse(
      `There is no type "${name}" in this file.`,
      suggestName(name, [...this.definitions.keys()]),
    );
  }

  private defined(element: XmlElement, outer: Site): FeelType {
    const site = outer.in(element);
    const known = this.types.get(element);
    if (known) {
      const inner = known.kind === "list" ? known.item : known;
      if (inner.kind === "structure" && inner.name === "") this.recursive.add(inner);
      return known;
    }
    if (++this.depth > MOST_DEPTH) site.refuse(`The type "${nameOf(element)}" is made of itself.`);
    const wrap = (type: FeelType): FeelType =>
      element.attributes.isCollection === "true" ? listOf(type) : type;
    const components = childrenOf(element, "itemComponent");
    let type: FeelType;
    if (components.length > 0) {
      const structure: Structure = { kind: "structure", name: "", fields: new Map() };
      this.types.set(element, wrap(structure));
      type = this.fill(structure, element, components, site);
    } else type = this.named(childOf(element, "typeRef")?.text.trim() || "Any", site);
    this.depth--;
    this.types.set(element, wrap(type));
    return this.types.get(element)!;
  }

  private fill(
    structure: Structure,
    element: XmlElement,
    components: XmlElement[],
    site: Site,
  ): Structure {
    const { fields } = structure;
    const { shapes, takenTypes, classes } = site.draft;
    for (const each of components) fields.set(nameOf(each), this.defined(each, site));
    structure.name = claimName(nameOf(element), takenTypes);
    const shape = shapeOf(fields, site.refuse);
    const isLimited = components.some((each) => this.allowed(each));
    const twin = this.recursive.has(structure) || isLimited ? undefined : shapes.get(shape);
    if (twin) return twin;
    if (!shapes.has(shape)) shapes.set(shape, structure);
    // Its fields may be of classes that hold it, and have no name yet.
    classes.push(() =>
      braced(
        `class ${quoteTypeName(structure.name)}`,
        site.at,
        components.map((each) => {
          const name = nameOf(each);
          return site.in(each).line(this.declaration(name, fields.get(name)!, each, site));
        }),
      ),
    );
    return structure;
  }
}

/** The texts that tests list, in quotes, if they do nothing else. */
function enumerated(values: XmlElement | undefined, site: Site): string[] | undefined {
  const read = values && readTests(textIn(values), site.draft.names, site.in(values).refuse);
  const texts = read?.tests.flatMap((test) =>
    test.kind === "value" && test.value.kind === "string" ? stringCode(test.value.text).text : [],
  );
  return read && !read.negated && texts?.length === read.tests.length
    ? [...new Set(texts)]
    : undefined;
}

/** Adds a rule that fails for a known value that is not among `values`. */
export function guard(value: Code, values: XmlElement, outer: Site): void {
  const site = outer.in(values);
  const tests = readTests(textIn(values), site.draft.names, site.refuse);
  if (!tests) return;
  const texts = value.type === STRING && enumerated(values, site);
  const isAllowed = texts
    ? method({ text: `[${texts.join(", ")}]`, type: listOf(STRING) }, "contains", BOOLEAN, value)
    : holds(tests, value, site);
  const isRefused = negation(logic("or", [isNull(value), isAllowed]));
  const [start, end] = [`${value.text} is `, `, but has to be ${textIn(values)}.`].map(stringCode);
  site.act(`if (${isRefused.text}) then fail(${start.text} + (${value.text}) + ${end.text});`);
}
