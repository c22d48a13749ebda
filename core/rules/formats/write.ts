import type { Notice } from "../../base";
import { checkSyntax } from "../language/check/check";
import { docOf } from "../language/check/comments";
import type { Rule, Ruleset } from "../language/checked";
import { lineAt } from "../language/lines";
import { parseRuleset } from "../language/parse/parse";
import { printRule, printRuleset } from "../language/print/print";
import { noticeOf } from "../language/problem";
import { printType } from "../language/syntax/names";
import { rulesIn, type RuleSyntax, type Span } from "../language/syntax/tree";
import { readEitherForm, type Reading, readTranslated, refuseErrors } from "./read";
import { withSheets } from "./sheets/readSheets";
import type { Sheet } from "./sheets/sheet";
import { writeRuleXml, writeXml } from "./xml/writeXml";

/** A ruleset in either form, as tidy text or XML. Only its syntax has to be right. */
export function formatRules(source: string, form: "text" | "xml", file?: string): string {
  const { parsed, locate } = readEitherForm(source);
  refuseErrors(locate(parsed.findings), file);
  return form === "xml" ? writeXml(parsed.syntax) : printRuleset(parsed.syntax);
}

/** A ruleset in any form as text. What is text already stays as it is. */
export function textOfRules(source: string, file?: string): string {
  return wellFormed(readEitherForm(source), file);
}

/** A ruleset's text with its decision tables as these sheets have them, and the errors in that. */
export function withTablesOf(
  text: string,
  sheets: Sheet[],
  file: string,
): { text: string; errors: Notice[] } {
  const reading = readTranslated(() => withSheets(text, sheets));
  const changed = wellFormed(reading, file);
  const problems = reading.locate(checkSyntax(reading, {}).findings);
  const errors = problems.filter(({ severity }) => severity === "error").map(noticeOf);
  return { text: changed, errors };
}

function wellFormed({ text, parsed, locate }: Reading, file?: string): string {
  refuseErrors(locate(parsed.findings), file);
  return text;
}

interface Written {
  line: number;
  /** Empty if there is none. */
  comment: string;
  /** What follows `@prompt` in its comment. */
  prompt: string | null;
  /** Tidy text, comments included. */
  text: string;
  /** Empty for a row of a decision table. */
  xml: string;
}

export interface ListedRule extends Written {
  /** From 0, in written order. */
  index: number;
  label: string | null;
  block: string;
  engine: string;
  kind: "assertion" | "if" | "policy" | "when" | "loop" | "clause";
  /** As it starts. */
  enabled: boolean;
  /** A number, or the text of an expression that the run evaluates. */
  priority: number | string;
  specificity: number;
  /** These three name variables. Its priority and its periods count as read. */
  periods: string[];
  reads: string[];
  writes: string[];
  /** The template that it is made from, with each value as written. */
  template: { name: string; values: string[] } | null;
}

export interface ListedTemplate extends Written {
  name: string;
  parameters: { name: string; type: string }[];
}

export interface RuleListing {
  rules: ListedRule[];
  templates: ListedTemplate[];
}

/** What is known of each rule and template before a run, as plain data. */
export function listRules(ruleset: Ruleset): RuleListing {
  const all = rulesIn(parseRuleset(ruleset.source).syntax);
  const written = (
    syntax: RuleSyntax,
    { comment = "", prompt }: Pick<Rule, "comment" | "prompt">,
  ): Written => ({
    line: lineAt(ruleset, syntax.from),
    comment,
    prompt: prompt ?? null,
    text: printRule(syntax),
    xml: writeRuleXml({ ...syntax, spaced: false }),
  });
  const namesOf = (variables: number[]): string[] =>
    variables.map((at) => ruleset.variables[at].name);
  const textOf = ({ from, to }: Span): string => ruleset.source.slice(from, to);
  const byStart = new Map(all.map((rule) => [rule.from, rule]));
  const writtenRule = (rule: Rule): Written => {
    const { line, comment = "", block, from } = rule;
    if (!ruleset.blocks[block].table) return written(byStart.get(from)!, rule);
    return { line, comment, prompt: null, text: `${textOf(rule)}\n`, xml: "" };
  };

  return {
    rules: ruleset.rules.map((rule) => ({
      index: rule.index,
      label: rule.label ?? null,
      block: ruleset.blocks[rule.block].name,
      engine: ruleset.blocks[rule.block].engine,
      kind: rule.body.kind,
      enabled: rule.enabled,
      priority: typeof rule.priority === "number" ? rule.priority : textOf(rule.priority),
      specificity: rule.specificity,
      periods: namesOf(rule.periods),
      reads: namesOf(rule.reads),
      writes: namesOf(rule.writes),
      template: rule.template
        ? { name: rule.template.name, values: rule.template.values.map(textOf) }
        : null,
      ...writtenRule(rule),
    })),
    templates: all
      .filter(({ parameters }) => parameters)
      .map((template) => ({
        name: template.label!.text,
        parameters: template.parameters!.map(({ name, type }) => ({
          name: name.text,
          type: printType(type),
        })),
        ...written(template, docOf(template)),
      })),
  };
}
