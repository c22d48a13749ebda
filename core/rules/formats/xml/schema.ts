import { IMPORT_PATH } from "../../language/syntax/names";

/**
 * The XML form. Each node of the syntax tree is an element named after its kind. Its
 * plain fields are attributes. Its other nodes are child elements, each field's in an element of
 * the field's name, or directly inside where the kind has only one such field.
 */
export const XML_VERSION = "2";

export type AttributeForm = "name" | "type" | "text" | "flag" | "number" | RegExp;

export interface Slot {
  kinds: readonly string[];
  count: "one" | "optional" | "some" | "any" | "optionalList";
}

export interface ElementForm {
  /** The node's kind, where the element has another name. */
  kind?: string;
  /** A name that ends with `?` may be left out. */
  attributes?: Record<string, AttributeForm>;
  slots?: Record<string, Slot>;
  /** The one slot whose nodes stand directly in the element. */
  direct?: string;
  /** The lists of comments that it may hold. */
  comments?: readonly string[];
}

const LINE = ["before", "after"];
const CONTAINER = [...LINE, "closing"];

const EXPRESSIONS =
  "name number string true false null this member call index list newList new unary step and or binary choice is cast instanceof".split(
    " ",
  );
const STATEMENTS = "braces declaration action if while do for each return break continue".split(
  " ",
);
const TERMS = "atom variable numeral text compound terms value".split(" ");

const slot =
  (count: Slot["count"]) =>
  (kinds: readonly string[]): Slot => ({ kinds, count });
const [one, optional, some, any, optionalList] = (
  ["one", "optional", "some", "any", "optionalList"] as const
).map(slot);

const expression = one(EXPRESSIONS);
const statement = one(STATEMENTS);
const declarations = any(["declaration"]);
const actions = any(["declaration", "action"]);
const typeAndName = { type: "type", name: "name" } as const;

/** An element whose one slot stands directly in it. */
function holding(name: string, content: Slot, rest: ElementForm = {}): ElementForm {
  return { ...rest, slots: { [name]: content, ...rest.slots }, direct: name };
}

const names = holding("names", any(["name"]), { comments: LINE });
const typed = holding("operand", expression, { attributes: { type: "type" } });
const logical = holding("operands", some(EXPRESSIONS));

export const ELEMENTS = new Map<string, ElementForm>(
  Object.entries<ElementForm>({
    ruleset: holding(
      "members",
      any(
        "import class variables inputs outputs predicates functions guarantees block table rule".split(
          " ",
        ),
      ),
      {
        attributes: { name: "name" },
        comments: ["before", "closing", "ending"],
      },
    ),
    import: { attributes: { path: IMPORT_PATH }, comments: LINE },
    class: holding("declarations", declarations, {
      attributes: { name: "name" },
      comments: CONTAINER,
    }),
    variables: holding("declarations", declarations, { comments: CONTAINER }),
    inputs: names,
    outputs: names,
    predicates: names,
    functions: holding("functions", any(["function"]), { comments: LINE }),
    function: { attributes: { name: "name", arity: "number" } },
    guarantees: holding("guarantees", any(["guarantee"]), { comments: CONTAINER }),
    guarantee: {
      attributes: { name: "name" },
      slots: { premise: optional(EXPRESSIONS), conclusion: expression },
      comments: LINE,
    },
    declaration: holding("declarators", some(["declarator"]), {
      attributes: { type: "type", "static?": "flag" },
      slots: { sets: optionalList(["declaration"]) },
      comments: CONTAINER,
    }),
    declarator: holding("value", optional(EXPRESSIONS), { attributes: { name: "name" } }),
    parameter: { attributes: typeAndName },
    block: {
      attributes: { ...typeAndName, "engine?": "name" },
      slots: {
        parameters: any(["parameter"]),
        settings: any(["setting", "termSetting"]),
        rules: any(["rule"]),
      },
      direct: "rules",
      comments: CONTAINER,
    },
    table: holding("rows", any(["row"]), {
      attributes: { name: "name", policy: /^[a-z]+( [a-z]+)?$/ },
      slots: { parameters: any(["parameter"]) },
      comments: CONTAINER,
    }),
    row: holding("cells", any(["cell"]), {
      attributes: { "disabled?": "flag", "note?": "text" },
      comments: ["before"],
    }),
    cell: { attributes: { text: "text" } },
    setting: holding("value", expression, { attributes: { name: "name" } }),
    termSetting: holding("value", one(TERMS), { attributes: { name: "name" } }),
    rule: {
      attributes: { "label?": "name", "disabled?": "flag" },
      slots: {
        parameters: optionalList(["parameter"]),
        periods: optionalList(["name"]),
        priority: optional(EXPRESSIONS),
        body: one([...STATEMENTS, "variables", "when", "policy", "clause"]),
      },
      direct: "body",
      comments: LINE,
    },
    when: holding("selectors", some(["pattern", "aggregate"]), {
      slots: { body: one(["braces"]) },
    }),
    pattern: holding("test", optional(EXPRESSIONS), {
      attributes: { ...typeAndName, "quantifier?": /^(not|exists)$/ },
      comments: LINE,
    }),
    aggregate: {
      attributes: { ...typeAndName, function: "name" },
      slots: { over: one(["pattern"]), value: optional(EXPRESSIONS), test: optional(EXPRESSIONS) },
      comments: LINE,
    },
    policy: { slots: { condition: expression, body: one(["braces"]) } },
    clause: holding("term", one(TERMS)),

    braces: holding("statements", any(STATEMENTS), { comments: CONTAINER }),
    action: holding("value", expression, { comments: LINE }),
    if: {
      slots: { condition: expression, body: statement, otherwise: optional(STATEMENTS) },
      comments: LINE,
    },
    while: { slots: { condition: expression, body: statement }, comments: LINE },
    do: {
      attributes: { "until?": "flag" },
      slots: { body: one(["braces"]), condition: expression },
      comments: LINE,
    },
    for: {
      slots: { start: actions, condition: optional(EXPRESSIONS), step: actions, body: statement },
      comments: LINE,
    },
    each: { attributes: typeAndName, slots: { list: expression, body: statement }, comments: LINE },
    return: holding("value", optional(EXPRESSIONS), { comments: LINE }),
    break: { comments: LINE },
    continue: { comments: LINE },

    name: { attributes: { name: "name" } },
    number: { attributes: { text: /^[\d.][\d._eE+-]*$/ } },
    string: { attributes: { text: "text" } },
    true: {},
    false: {},
    null: {},
    this: {},
    member: holding("object", expression, { attributes: { name: "name" } }),
    call: {
      attributes: { name: "name" },
      slots: { object: optional(EXPRESSIONS), arguments: any(EXPRESSIONS) },
      direct: "arguments",
    },
    index: { slots: { object: expression, index: expression } },
    list: holding("items", any(EXPRESSIONS), { attributes: { "type?": "type" } }),
    newList: holding("length", expression, { attributes: { type: "type" } }),
    new: holding("arguments", any(EXPRESSIONS), { attributes: { type: "type" } }),
    unary: holding("operand", expression, { attributes: { operator: /^(-|\+|not)$/ } }),
    step: holding("operand", expression, { attributes: { operator: /^(\+\+|--)$/ } }),
    cast: typed,
    instanceof: typed,
    and: logical,
    or: logical,
    binary: {
      attributes: { operator: /^([-+*/%<>=]=?|!=)$/ },
      slots: { left: expression, right: expression },
    },
    choice: { slots: { condition: expression, whenTrue: expression, whenFalse: expression } },
    is: { slots: { operand: expression, words: some(["name"]) } },

    atom: { attributes: { name: "text" } },
    variable: { attributes: { name: /^[\p{Lu}\p{Lt}_][\p{L}\p{M}\p{N}_]*$/u } },
    numeral: { kind: "number", attributes: { value: "number", integer: "flag" } },
    text: { kind: "string", attributes: { value: "text" } },
    compound: holding("arguments", some(TERMS), { attributes: { name: "text" } }),
    terms: holding("items", any(TERMS), { kind: "list", slots: { tail: optional(TERMS) } }),
    value: { attributes: { name: "text" } },
  }).map(([name, form]) => [name, EXPRESSIONS.includes(name) ? { ...form, comments: LINE } : form]),
);

/** A node of the syntax tree, as the schema sees it. */
export type AnyNode = { kind: string; from: number; to: number } & Record<string, unknown>;

/** The element that stands for a node in a slot. */
export function elementOf(node: AnyNode, { kinds }: Slot): string {
  return kinds.find((name) => (ELEMENTS.get(name)?.kind ?? name) === node.kind) ?? node.kind;
}

export function nodesIn(node: AnyNode, field: string): AnyNode[] {
  const content = node[field] as AnyNode | AnyNode[] | undefined;
  return content === undefined ? [] : Array.isArray(content) ? content : [content];
}
