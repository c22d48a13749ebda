import { lineAt } from "../language/lines";
import type { Span } from "../language/syntax/tree";
import type { Digest } from "./digest";

/** Stored with the project. `followBreakpoints` carries them through an edit of the text. */
export type Breakpoint = { disabled?: boolean } & (
  | {
      kind: "rule";
      /** A `RuleRef`'s name. */
      rule: string;
      /** An expression over the variables and the rule's bound facts. */
      condition?: string;
      /** Stops from the rule's nth firing on. */
      hitCount?: number;
    }
  | { kind: "variable"; variable: string }
  | { kind: "field"; class: string; field: string }
  | { kind: "assert" | "retract"; class: string }
  | { kind: "block"; block: string }
);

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
    const name = title || `line ${lineAt(ruleset, from)}`;
    return [{ from, to: Math.max(from, to), breakpoint: { kind: "rule", rule: name } }];
  });
}

/** The sites that a breakpoint on a line may mean: those that start on it, or else the innermost around it. */
export function sitesOn(sites: readonly Site[], line: Span): Site[] {
  const touching = sites.filter(({ from, to }) => from <= line.to && to >= line.from);
  const starting = touching.filter(({ from }) => from >= line.from);
  return starting.length > 0 ? starting.sort((a, b) => a.from - b.from) : touching.slice(0, 1);
}
