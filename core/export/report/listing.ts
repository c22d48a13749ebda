import { highlightTree, tagHighlighter, tags } from "@lezer/highlight";
import { type Html, markup, type Part } from "../../base/html";
import { unicodeEscape } from "../../base/words";
import { highlighting } from "../../rules/editor/highlighting";
import type { Ruleset } from "../../rules/language/checked";
import { parser } from "../../rules/language/grammar/generated/parser";
import { placeOf } from "../../rules/language/lines";
import type { Declaration, Line, RulesetSyntax, Span } from "../../rules/language/syntax/tree";

/** Longer text is shown without colours, which would take seconds and treble the page. */
const MOST_COLOURED = 1_000_000;

export const LISTING_STYLE = `
pre { margin: .3rem 0; padding: .5rem .8rem; border-radius: 6px; background: var(--panel); tab-size: 2; }
.keyword { color: var(--accent); } .number { color: var(--warning); } .string { color: var(--good); }
.type { color: var(--purple); } .label { font-weight: 650; } .comment { color: var(--soft); }
.listing { padding-left: 4em; } .listing li { padding-left: .8em; min-height: 1.3em; line-height: 1.3; }
.listing li::marker { color: var(--soft); font-size: 11px; } :target:not(section) { background: #fc04; }
`;

const CLASSES = tagHighlighter([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.number, class: "number" },
  { tag: tags.string, class: "string" },
  { tag: tags.typeName, class: "type" },
  { tag: tags.labelName, class: "label" },
  { tag: tags.comment, class: "comment" },
]);

/** Characters that reorder or hide text could make a rule read as another, so they are spelt out. */
const spellOut = (text: string): string =>
  text.replace(/[^\P{Cc}\t\n\r]|[\u202a-\u202e\u2066-\u2069]/gu, unicodeEscape);

export const lineLink = (line: number): Html =>
  markup`<a href="#line-${line}">line&nbsp;${line}</a>`;

/** A ruleset's text in the editor's colours. */
export class Listing {
  private readonly tree;

  constructor(private readonly ruleset: Pick<Ruleset, "source" | "lineStarts">) {
    const { source } = ruleset;
    if (source.length <= MOST_COLOURED)
      this.tree = parser.configure({ props: [highlighting] }).parse(source);
  }

  lineAt(offset: number): number {
    return placeOf(this.ruleset.lineStarts, offset).line;
  }

  /** A part of the text. Its later lines lose the indentation of its first. */
  excerpt({ from, to }: Span): Part {
    const { source, lineStarts } = this.ruleset;
    const [first, last] = [this.lineAt(from), this.lineAt(to)];
    const indentAt = (start: number, most: number): number =>
      /^[ \t]*/.exec(source.slice(start, start + most))![0].length;
    const indent = indentAt(lineStarts[first - 1], Math.min(from - lineStarts[first - 1], 200));
    const starts = [from, ...lineStarts.slice(first, last).map((at) => at + indentAt(at, indent))];
    return starts.map((start, at) =>
      this.coloured(start, Math.min(to, lineStarts[first + at] ?? to)),
    );
  }

  /** Every line, numbered, where `lineLink` leads. */
  whole(): Html {
    const { source, lineStarts } = this.ruleset;
    const lines = lineStarts.flatMap((start, at) => {
      const { length } = source.slice(start, lineStarts[at + 1]).trimEnd();
      if (start === source.length) return [];
      return markup`<li id="line-${at + 1}"><code>${this.coloured(start, start + length)}</code></li>\n`;
    });
    return markup`<ol class="listing">${lines}</ol>`;
  }

  private coloured(from: number, to: number): Part {
    const text = (start: number, end: number): string =>
      spellOut(this.ruleset.source.slice(start, end));
    const parts: Part[] = [];
    let done = from;
    const add = (start: number, end: number, name: string): void => {
      const first = Math.max(start, done);
      const last = Math.min(end, to);
      parts.push(text(done, first), markup`<span class="${name}">${text(first, last)}</span>`);
      done = last;
    };
    if (this.tree) highlightTree(this.tree, CLASSES, add, from, to);
    return [parts, text(done, to)];
  }
}

/** The comments of a ruleset and of its classes, variables, blocks and rules, in every style. */
export class Remarks {
  /** By where the text that they go with starts. */
  private readonly lines = new Map<number, Line>();

  constructor(syntax: RulesetSyntax) {
    for (const member of syntax.members) {
      this.lines.set(member.from, member);
      if (member.kind === "block") for (const rule of member.rules) this.lines.set(rule.from, rule);
      if ("declarations" in member) member.declarations.forEach((each) => this.declare(each));
    }
  }

  private declare(declaration: Declaration): void {
    for (const { from } of declaration.declarators) this.lines.set(from, declaration);
  }

  on({ from }: Span): string {
    const line = this.lines.get(from);
    return line ? remarkOf(line) : "";
  }
}

/** What is written above a line and beside it, without the marks of a comment. */
export function remarkOf({ before = [], after = [] }: Line): string {
  const withoutMarks = (comment: string): string =>
    comment.startsWith("/*")
      ? comment.slice(2, -2).replace(/^[ \t]*\*+/gm, "")
      : comment.replace(/^(\/+|%+)/, "");
  return [...before, ...after]
    .map(withoutMarks)
    .join(" ")
    .replace(/(?<!\S)@prompt\b/g, "Asked as:")
    .replace(/\s+/g, " ")
    .trim();
}

export const paragraph = (text: string): Part => text !== "" && markup`<p>${text}</p>`;
