import { ReckonError } from "../../base";
import { templateCall } from "../language/check/rules";
import { TYPE_NAMES } from "../language/check/typing";
import { parseExpression } from "../language/parse/parse";
import { printExpression, printString } from "../language/print/expressions";
import type { Edit } from "../language/problem";
import { printType, quoteName } from "../language/syntax/names";
import {
  type ExpressionSyntax,
  rulesIn,
  type RulesetSyntax,
  type RuleSyntax,
  type Span,
} from "../language/syntax/tree";
import { indentAt } from "./variableEdits";

interface TemplateColumn {
  name: string;
  /** As written. */
  type: string;
}

interface TemplateRow extends Span {
  label?: Span & { text: string };
  enabled: boolean;
  /** Where the rule's comments begin and end. */
  whole: Span;
  /** A text, number, truth value or date as it is; blank for unknown; anything else after `=`. */
  cells: (Span & { text: string })[];
}

/** The rules made from one template. */
export interface TemplateTable {
  name: string;
  from: number;
  /** The template's own text. */
  rule: string;
  columns: TemplateColumn[];
  rows: TemplateRow[];
  /** Where a new rule goes, and the text that has to come before it. None if there is no block. */
  end?: { at: number; lead: string };
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const DATE = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?$/;
const TRUTHS = new Map(
  Object.entries({ true: "true", yes: "true", 1: "true", false: "false", no: "false", 0: "false" }),
);

export function templateTablesOf(source: string, syntax: RulesetSyntax): TemplateTable[] {
  const blocks = syntax.members.filter((member) => member.kind === "block");
  const rules = rulesIn(syntax);
  const templates = new Map(
    rules.flatMap((rule) =>
      rule.label && rule.parameters ? [[rule.label.text, rule] as const] : [],
    ),
  );
  const made = rules.flatMap((rule) =>
    rule.parameters ? [] : [{ rule, ...templateCall(templates, rule) }],
  );
  return [...templates].map(([name, template]) => {
    const columns = (template.parameters ?? []).map((parameter) => ({
      name: parameter.name.text,
      type: printType(parameter.type),
    }));
    const own = made.filter((each) => each.template === template);
    const rows = own.map(({ rule, call }): TemplateRow => ({
      label: rule.label,
      enabled: !rule.disabled,
      whole: withComments(source, rule),
      cells: (call?.arguments ?? []).map((value, at) => ({
        ...withBrackets(source, value),
        text: cellText(value, columns.at(at)),
      })),
      from: rule.from,
      to: rule.to,
    }));
    const home = blocks.find((block) => block.rules.includes(template));
    const last = own.at(-1)?.rule ?? (home && template);
    const block = blocks.find((each) => each.name.text === "process");
    const end = last
      ? { at: withComments(source, last).to, lead: `\n${indentAt(source, last.from)}` }
      : block && {
          at: source.slice(0, block.to - 1).trimEnd().length,
          lead: `\n${indentAt(source, block.from)}  `,
        };
    return {
      name,
      from: template.from,
      rule: source.slice(template.from, template.to),
      columns,
      rows,
      end,
    };
  });
}

/** A rule with the blanks before it, its doc comment, and the comment at the end of its line. */
function withComments(source: string, { from, to, before, after }: RuleSyntax): Span {
  const blanksBefore = (offset: number): number => {
    let at = offset;
    while (/\s/.test(source.charAt(at - 1))) at--;
    return at;
  };
  let start = blanksBefore(from);
  const documented = before?.at(-1)?.startsWith("/**") && source.endsWith("*/", start);
  if (documented) start = blanksBefore(source.lastIndexOf("/**", start));
  const trailing = after ? /^[ \t]*\/\/[^\n\r]*/.exec(source.slice(to, to + 2000))?.[0] : undefined;
  return { from: start, to: to + (trailing?.length ?? 0) };
}

/** An argument's span, grown over brackets around the whole of it. */
function withBrackets(source: string, { from, to }: Span): Span {
  let span = { from, to };
  while (
    /[(,]\s*\($/.test(source.slice(Math.max(0, span.from - 20), span.from)) &&
    source[span.to] === ")"
  ) {
    span = { from: span.from - 1, to: span.to + 1 };
  }
  return span;
}

function cellText(value: ExpressionSyntax, column: TemplateColumn | undefined): string {
  const source = printExpression({ ...value, before: undefined, after: undefined });
  const inner = value.kind === "call" && value.arguments.length === 1 ? value.arguments[0] : value;
  const plain = inner.kind === "string" ? inner.text : value.kind === "null" ? "" : source;
  const readsBack =
    column &&
    !plain.startsWith("=") &&
    !/[\n\r]/.test(plain) &&
    literalOf(column, plain) === source;
  return readsBack ? plain : `=${source}`;
}

/** The literal that a cell's text stands for, if it is a value of the column's type. */
function literalOf({ type }: TemplateColumn, text: string): string | undefined {
  const kind = TYPE_NAMES.get(type)?.kind;
  const trimmed = text.trim();
  if (trimmed === "") return "null";
  if (kind === "string") return printString(text);
  if (kind === "boolean") return TRUTHS.get(trimmed.toLowerCase());
  if (kind === "date")
    return DATE.test(trimmed) && !Number.isNaN(Date.parse(trimmed))
      ? `date(${printString(trimmed)})`
      : undefined;
  if (kind === "integer") return /^[+-]?\d+$/.test(trimmed) ? trimmed : undefined;
  if (kind === "double" || kind === "decimal") return NUMBER.test(trimmed) ? trimmed : undefined;
  return kind === "object" ? (NUMBER.test(trimmed) ? trimmed : printString(text)) : undefined;
}

const EXAMPLES = new Map([
  ["boolean", "true or false"],
  ["date", "a date such as 2024-03-01"],
  ["integer", "a whole number"],
  ["double", "a number"],
  ["decimal", "a number"],
]);

/** A value from a data table as a literal. Throws if it is not of the column's type. */
export function literalFor(column: TemplateColumn, text: string): string {
  const literal = literalOf(column, text);
  if (literal !== undefined) return literal;
  const wanted =
    EXAMPLES.get(TYPE_NAMES.get(column.type)?.kind ?? "") ??
    `an expression that gives a ${column.type}, after =`;
  throw new ReckonError(`${column.name} needs ${wanted}, not "${text.slice(0, 60)}".`);
}

/** What was typed in a cell, as the argument to write: a literal, or an expression after `=`. */
export function argumentFor(column: TemplateColumn, typed: string): string {
  if (!typed.startsWith("=")) return literalFor(column, typed);
  const { syntax } = parseExpression(typed.slice(1));
  if (!syntax)
    throw new ReckonError("What follows = is not an expression.", {
      hint: 'For text that starts with =, write ="=…".',
    });
  return printExpression(syntax);
}

/** Adds rules after the table's last. Without a label, or with one that is taken, a rule gets a numbered one. */
export function addRows(
  table: Pick<TemplateTable, "name" | "end">,
  rows: readonly { label?: string; values: readonly string[] }[],
  labels: Iterable<string>,
): Edit {
  const { name, end } = table;
  if (!end)
    throw new ReckonError(`There is no block to hold the rules of ${name}.`, {
      hint: "Add void process() { } to the ruleset.",
    });
  const taken = new Set(labels);
  const counts = new Map<string, number>();
  const lines = rows.map(({ label, values }) => {
    const stem = label ?? name;
    let free = label;
    let count = counts.get(stem) ?? (label === undefined ? 0 : 1);
    while (free === undefined || taken.has(free)) free = `${stem}${++count}`;
    counts.set(stem, count);
    taken.add(free);
    return `${end.lead}${quoteName(free)}: ${quoteName(name)}(${values.join(", ")});`;
  });
  return { from: end.at, to: end.at, insert: lines.join("") };
}
