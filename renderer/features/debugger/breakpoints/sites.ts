import type { Breakpoint } from "../../../../core/rules/debug/views/state";
import type { Ruleset } from "../../../../core/rules/language/checked";
import type { Span } from "../../../../core/rules/language/syntax/tree";

/** A part of the source, with the breakpoint that a click beside it sets. */
export interface Site extends Span {
  breakpoint: Breakpoint;
}

/** Fields come before their class, so the first site around an offset is the innermost. */
export function sitesOf({ rules, variables, classes, blocks }: Ruleset): Site[] {
  const site = ({ from, to }: Span, breakpoint: Breakpoint): Site => ({ from, to, breakpoint });
  return [
    ...rules.map((rule) => site(rule, { kind: "rule", rule: rule.label ?? `line ${rule.line}` })),
    ...variables.map((variable) => site(variable, { kind: "variable", variable: variable.name })),
    ...classes.flatMap((type) => [
      ...type.fields.map((field) => site(field, { kind: "field", class: type.name, field: field.name })),
      site(type, { kind: "assert", class: type.name }),
    ]),
    ...blocks.map((block) => site(block.nameSpan, { kind: "block", block: block.name })),
  ];
}

/** The same for breakpoints that share a dot in the gutter. */
export function siteKey(breakpoint: Breakpoint): string {
  switch (breakpoint.kind) {
    case "rule":
      return `rule ${breakpoint.rule}`;
    case "variable":
      return `variable ${breakpoint.variable}`;
    case "field":
      return `field ${breakpoint.class}.${breakpoint.field}`;
    case "block":
      return `block ${breakpoint.block}`;
    default:
      return `class ${breakpoint.class}`;
  }
}
