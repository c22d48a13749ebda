import { type Breakpoint, type Digest, placeOf, type Span } from "../../../../core/rules";

/** A part of the source, with the breakpoint that a click beside it sets. */
export interface Site extends Span {
  breakpoint: Breakpoint;
}

/** Fields come before their class, so the first site around an offset is the innermost. */
export function sitesOf(digest: Digest): Site[] {
  const { variables, classes, blocks } = digest.ruleset;
  const site = ({ from, to }: Span, breakpoint: Breakpoint): Site => ({ from, to, breakpoint });
  return [
    ...ruleSites(digest),
    ...variables.map((variable) => site(variable, { kind: "variable", variable: variable.name })),
    ...classes.flatMap((type) => [
      ...type.fields.map((field) =>
        site(field, { kind: "field", class: type.name, field: field.name }),
      ),
      site(type, { kind: "assert", class: type.name }),
    ]),
    ...blocks.map((block) => site(block.nameSpan, { kind: "block", block: block.name })),
  ];
}

/** A rule reaches to whatever comes next in its block. */
function ruleSites({ outline, ruleset }: Digest): Site[] {
  return outline.flatMap(({ rule, title, from }, at): Site[] => {
    if (rule === undefined) return [];
    const block = ruleset.blocks.find((each) => each.from <= from && from < each.to);
    const to = Math.min(outline[at + 1]?.from ?? Infinity, block?.to ?? from + 1) - 1;
    const name = title || `line ${placeOf(ruleset.lineStarts, from).line}`;
    return [{ from, to: Math.max(from, to), breakpoint: { kind: "rule", rule: name } }];
  });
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
