/** A ruleset's decision tables as a DMN 1.3 model, the version that most tools read. */
import { claimName, countOf, notice, type Notice, ReckonError } from "../../../base";
import type {
  Block,
  Expression,
  Field,
  Rule,
  Ruleset,
  Statement,
  Target,
} from "../../language/checked";
import { lineAt } from "../../language/lines";
import { parseRuleset } from "../../language/parse/parse";
import { unquoteName } from "../../language/syntax/names";
import { itemsOf } from "../../language/tables/cells";
import { HIT_POLICIES } from "../../language/tables/policies";
import { type PlacedTable, tablesIn } from "../../language/tables/table";
import type { Type } from "../../language/types";
import { fieldNamed } from "../../language/walk";
import { diagram, type Node } from "./diagram";
import { tag } from "./tags";
import { type FeelContext, feelName, feelString, toFeel, toTests } from "./toFeel";

const SPEC = "https://www.omg.org/spec/DMN/20191111";
const NAMESPACES = {
  xmlns: `${SPEC}/MODEL/`,
  "xmlns:dmndi": `${SPEC}/DMNDI/`,
  "xmlns:dc": "http://www.omg.org/spec/DMN/20180521/DC/",
  "xmlns:di": "http://www.omg.org/spec/DMN/20180521/DI/",
  "xmlns:reckon": "urn:reckon:dmn",
};
const TYPES: Partial<Record<Type["kind"], string>> = {
  integer: "number",
  double: "number",
  decimal: "number",
  string: "string",
  boolean: "boolean",
  date: "date",
};
type Attributes = Parameters<typeof tag>[1];

const withText = (name: string, text?: string, attributes: Attributes = {}): string[] =>
  text === undefined ? [] : tag(name, attributes, tag("text", {}, text));
const described = (text?: string): string[] => (text ? tag("description", {}, text) : []);

interface Decision extends Node {
  block: Block;
  placed: PlacedTable;
  rows: Rule[];
  targets: Target[];
  /** Several outputs that are not the fields of one variable. */
  isSeparate: boolean;
}

export function writeDmn(ruleset: Ruleset): { text: string; notices: Notice[] } {
  return new Writer(ruleset).write();
}

class Writer {
  private readonly names = new Set<string>();
  private readonly typeNames = new Set<string>();
  private readonly definitions = new Map<unknown, { name: string; lines: string[] }>();
  /** Where FEEL finds each variable and local. */
  private readonly sources = new Map<unknown, { node: Node; text: string }>();
  private readonly inputs: (Node & { lines: string[] })[] = [];
  private readonly notices: Notice[] = [];

  constructor(private readonly ruleset: Ruleset) {}

  write(): { text: string; notices: Notice[] } {
    const { ruleset, inputs, notices } = this;
    const placed = tablesIn(parseRuleset(ruleset.source).syntax);
    const decisions = ruleset.blocks
      .filter(({ table }) => table)
      .map((block, at) => this.declare(block, placed[at], at));
    const written = decisions.flatMap((decision) => this.decision(decision));
    const others = ruleset.rules.filter((rule) => this.isLeftOut(rule));
    if (others.length > 0) {
      const message = `DMN takes only the decision tables: ${countOf(others.length, "other rule")} left out.`;
      notices.push(notice("left-out", message, { line: others[0].line }));
    }
    const namespace = `urn:reckon:${encodeURIComponent(ruleset.name)}`;
    const attributes = { id: "definitions", name: ruleset.name, namespace, exporter: "Reckon" };
    const lines = tag("definitions", { ...NAMESPACES, ...attributes }, [
      ...described(ruleset.comment),
      ...[...this.definitions.values()].flatMap(({ lines }) => lines),
      ...inputs.flatMap(({ lines }) => lines),
      ...written,
      ...diagram([...inputs, ...decisions]),
    ]);
    return { text: `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join("\n")}\n`, notices };
  }

  private isLeftOut({ block, body }: Rule): boolean {
    const { blocks } = this.ruleset;
    const callsTable = (action: Statement): boolean =>
      action.kind === "evaluate" &&
      action.expression.kind === "callBlock" &&
      blocks[action.expression.block].table !== undefined;
    return !blocks[block].table && !(body.kind === "assertion" && body.actions.every(callsTable));
  }

  private refuse({ from }: { from: number }, message: string, hint?: string): never {
    throw new ReckonError(message, { line: lineAt(this.ruleset, from), code: "not-dmn", hint });
  }

  private textOf({ from, to }: { from: number; to: number }): string {
    return this.ruleset.source.slice(from, to);
  }

  private claim(name: string): string {
    const claimed = claimName(feelName(name), this.names);
    if (claimed !== name) this.notices.push(notice("renamed", `In DMN, ${name} is "${claimed}".`));
    return claimed;
  }

  private declare(block: Block, placed: PlacedTable, position: number): Decision {
    const { variables } = this.ruleset;
    const rows = block.rules.filter(({ cells }) => cells);
    const targets = block.table!.outputs;
    const owners = targets.map((target) => (target.kind === "field" ? target.object : target));
    const indices = owners.map((owner) =>
      owner.kind === "variable" || owner.kind === "local"
        ? owner.kind === "variable"
          ? owner.variable
          : undefined
        : this.refuse(owner, `DMN has no output like ${this.textOf(owner)}.`),
    );
    const isOne = new Set(indices).size === 1 && indices[0] !== undefined;
    const isWhole = isOne && (targets.length > 1 || targets[0].kind === "variable");
    const name = this.claim(isWhole ? variables[indices[0]!].name : block.name);
    const isSeparate = !isWhole && targets.length > 1;
    const node = { id: `decision${position + 1}`, name, needs: new Set<Node>() };
    const decision = { ...node, block, placed, rows, targets, isSeparate };
    targets.forEach((target, at) => {
      const index = indices[at];
      if (index === undefined || (isWhole ? at > 0 : target.kind === "field")) return;
      if (this.sources.has(variables[index])) {
        const message = `Two tables assign ${variables[index].name}, and in DMN only one can.`;
        this.refuse(target, message, "Give each its own output.");
      }
      const text = isSeparate ? `${name}.${this.outputName(target)}` : name;
      this.sources.set(variables[index], { node: decision, text });
    });
    return decision;
  }

  private outputName(target: Target): string {
    return feelName(fieldNamed(this.ruleset, target)?.name ?? unquoteName(this.textOf(target)));
  }

  private contextOf(decision: Decision): FeelContext {
    const { ruleset, sources } = this;
    return {
      ruleset,
      nameOf: (value) => {
        const slot =
          value.kind === "variable"
            ? ruleset.variables[value.variable]
            : ruleset.locals[value.local];
        const constant = value.kind === "variable" && this.constantOf(value.variable);
        if (constant) return toFeel(constant, this.contextOf(decision));
        if (!sources.has(slot)) sources.set(slot, this.input(slot));
        const { node, text } = sources.get(slot)!;
        if (node === decision)
          this.refuse(
            value,
            `A table reads its own output ${slot.name}, which DMN does not allow.`,
          );
        decision.needs.add(node);
        return text;
      },
      refuse: (value) =>
        this.refuse(
          value,
          `${this.textOf(value)} cannot be written in DMN.`,
          "Work it out before the table, in a variable.",
        ),
    };
  }

  /** The initial value of a variable that nothing changes. */
  private constantOf(index: number): Expression | undefined {
    const { variables, inputs, rules } = this.ruleset;
    const { initial } = variables[index];
    if (!initial || !/^(literal|cast)$/.test(initial.kind) || inputs.includes(index))
      return undefined;
    return rules.some(({ writes }) => writes.includes(index)) ? undefined : initial;
  }

  private input(slot: Pick<Field, "name" | "type" | "domain" | "comment">): {
    node: Node;
    text: string;
  } {
    const [id, name] = [`input${this.inputs.length + 1}`, this.claim(slot.name)];
    const typeRef = this.typeOf(slot);
    const lines = tag("inputData", { id, name }, [
      ...described(slot.comment),
      ...tag("variable", { id: `${id}_variable`, name, typeRef }),
    ]);
    const node = { id, name, needs: new Set<Node>(), isInput: true, lines };
    this.inputs.push(node);
    return { node, text: name };
  }

  private define(
    key: unknown,
    wanted: string,
    isCollection: boolean,
    content: () => string[],
  ): string {
    let definition = this.definitions.get(key);
    if (!definition) {
      definition = { name: claimName(feelName(wanted), this.typeNames), lines: [] };
      this.definitions.set(key, definition);
      const { name } = definition;
      definition.lines = tag(
        "itemDefinition",
        { name, isCollection: isCollection && "true" },
        content(),
      );
    }
    return definition.name;
  }

  private components(fields: Pick<Field, "name" | "type" | "domain">[]): string[] {
    return fields.flatMap((field) =>
      tag("itemComponent", { name: feelName(field.name) }, tag("typeRef", {}, this.typeOf(field))),
    );
  }

  private typeOf(slot: Partial<Pick<Field, "name" | "domain">> & { type: Type }): string {
    const { type, domain, name } = slot;
    if (domain?.kind === "categorical")
      return this.define(domain, `t ${name}`, false, () => [
        ...tag("typeRef", {}, "string"),
        ...withText("allowedValues", domain.values.map(feelString).join(", ")),
      ]);
    if (type.kind === "list") {
      const item = this.typeOf({ type: type.element });
      return this.define(`${item}[]`, `${item} list`, true, () => tag("typeRef", {}, item));
    }
    if (type.kind !== "class") return TYPES[type.kind] ?? "Any";
    const { fields } = this.ruleset.classes[type.index];
    return this.define(fields, type.name, false, () => this.components(fields));
  }

  private decision(decision: Decision): string[] {
    const { id, name, block, targets, isSeparate } = decision;
    const { policy } = block.table!;
    const { gives } = HIT_POLICIES[policy];
    if (targets.length > 1 && gives !== "one" && gives !== "list") {
      const message = `In DMN, a table with the hit policy ${policy} has one output.`;
      this.refuse(block.nameSpan, message, `Split ${block.name} into a table for each.`);
    }
    const items = targets.map((target) => ({
      name: this.outputName(target),
      type: gives === "list" && target.type.kind === "list" ? target.type.element : target.type,
    }));
    const typeRef =
      targets.length === 1
        ? this.typeOf(targets[0])
        : this.define(decision, `t ${name}`, gives === "list", () => this.components(items));
    const [hitPolicy, aggregation] = policy.toUpperCase().split(/(?<=COLLECT) /);
    const table = tag(
      "decisionTable",
      {
        id: `${id}_table`,
        hitPolicy,
        aggregation,
        "reckon:table": block.name !== "process" && block.name,
        "reckon:outputs": isSeparate && "separate",
      },
      this.tableContent(decision, items),
    );
    return tag("decision", { id, name }, [
      ...described(block.comment),
      ...tag("variable", { id: `${id}_variable`, name, typeRef }),
      ...[...decision.needs].flatMap((need) =>
        tag(
          "informationRequirement",
          { id: `${id}_needs_${need.id}` },
          tag(need.isInput ? "requiredInput" : "requiredDecision", { href: `#${need.id}` }),
        ),
      ),
      ...table,
    ]);
  }

  private tableContent(decision: Decision, items: { name: string; type: Type }[]): string[] {
    const { id, block, placed, rows, targets } = decision;
    const { policy, inputs } = block.table!;
    const { gives, ranks } = HIT_POLICIES[policy];
    const context = this.contextOf(decision);
    const start = actionsOf(block.rules.find(({ body }) => body.kind === "assertion"));
    const headings = inputs.flatMap((input, at) => {
      const kept = start.find((action) => action.kind === "assign" && action.target === input);
      const text = toFeel(kept?.kind === "assign" ? kept.value : input, context);
      const typeRef = this.typeOf(input);
      return tag(
        "input",
        { id: `${id}_input${at + 1}`, label: text },
        withText("inputExpression", text, { typeRef }),
      );
    });
    const outputs = targets.flatMap((target, at) => {
      const { name, type } = items[at];
      const slot = fieldNamed(this.ruleset, target);
      const fallback =
        this.fallbackOf(block, target) ?? (gives === "count" ? undefined : slot?.initial);
      const { values } = placed.table.outputs[at];
      const domain = ranks && slot?.domain?.kind === "categorical" ? slot.domain.values : undefined;
      const listed = values
        ? itemsOf({ text: values, from: 0, to: 0 }).map(({ text }) => valueInFeel(text, type))
        : domain?.map(feelString);
      const shown = gives === "list" && fallback?.kind === "list" ? fallback.items.at(0) : fallback;
      return tag(
        "output",
        { id: `${id}_output${at + 1}`, name, typeRef: gives !== "count" && this.typeOf({ type }) },
        [
          ...withText("outputValues", listed?.join(", ")),
          ...withText(
            "defaultOutputEntry",
            gives === "count" ? undefined : shown && toFeel(shown, context),
          ),
        ],
      );
    });
    const rules = rows.flatMap((rule, row) => {
      const { label, cells } = placed.table.rows[row];
      if (!rule.enabled) {
        const message = `${rule.label} is disabled, and was left out.`;
        this.notices.push(notice("left-out", message, { line: rule.line }));
        return [];
      }
      const results = targets.map((_, at) => {
        const column = inputs.length + at;
        if (gives === "count") return valueInFeel(cells[column] || String(row + 1));
        const value = valueOfCell(rule, placed.rows[row].cells[column].from, gives === "sum");
        return value ? toFeel(value, context) : "null";
      });
      return tag("rule", { id: `${id}_rule${row + 1}`, label }, [
        ...described(rule.comment),
        ...rule.cells!.flatMap(({ test }) => withText("inputEntry", toTests(test, context))),
        ...results.flatMap((text) => withText("outputEntry", text)),
      ]);
    });
    return [...headings, ...outputs, ...rules];
  }

  private fallbackOf({ table }: Block, target: Target): Expression | undefined {
    const action = actionsOf(this.ruleset.rules[table!.otherwise ?? -1]).find(
      (each) => each.kind === "assign" && each.target === target,
    );
    return action?.kind === "assign" ? action.value : undefined;
  }
}

const actionsOf = (rule?: Rule): Statement[] =>
  rule && "actions" in rule.body ? rule.body.actions : [];

/** What the output cell that starts at `from` brings to its column. */
function valueOfCell(rule: Rule, from: number, isAdded: boolean): Expression | undefined {
  const action = actionsOf(rule).find((each) => each.from === from);
  if (action?.kind === "evaluate" && action.expression.kind === "builtin")
    return action.expression.arguments[1];
  if (action?.kind !== "assign") return undefined;
  return isAdded && action.value.kind === "arithmetic" ? action.value.right : action.value;
}

/** A value that a cell writes out. */
function valueInFeel(cell: string, type?: Type): string {
  if (/^".*"$/.test(cell)) return cell;
  if (type?.kind === "date") return `date("${cell}")`;
  if (type?.kind === "boolean") return String(/^(true|yes)$/i.test(cell));
  const [, digits, percent] = /^(-?[\d.]+)\s*(%)?$/.exec(cell) ?? [];
  if (!digits || type?.kind === "string") return feelString(cell);
  return percent ? String(Number(`${digits}e-2`)) : digits;
}
