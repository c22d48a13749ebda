import {
  continuedIndent,
  delimitedIndent,
  foldInside,
  foldNodeProp,
  HighlightStyle,
  indentNodeProp,
  LRLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { highlighting, parser } from "../../../../core/rules";

const BRACED = "Members Fields Declarations Rules Rows Clauses Braces GuaranteeList";

const ruleLanguage = LRLanguage.define({
  name: "arl",
  parser: parser.configure({
    props: [
      highlighting,
      indentNodeProp.add({
        [`${BRACED} NameSection Functions`]: delimitedIndent({ closing: "}", align: false }),
        "Selectors Arguments Condition": delimitedIndent({ closing: ")", align: false }),
        "Rule ClauseRule Declaration Guarantee": continuedIndent(),
        BlockComment: () => null,
      }),
      foldNodeProp.add({ [BRACED]: foldInside }),
    ],
  }),
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "[", "{", '"', "`"] },
    indentOnInput: /^\s*[})]$/,
  },
});

export const colouring = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, color: "var(--accent-text)" },
    { tag: tags.number, color: "var(--warning)" },
    { tag: tags.string, color: "var(--good)" },
    { tag: tags.typeName, color: "color-mix(in srgb, var(--series-7) 80%, var(--text))" },
    { tag: tags.labelName, fontWeight: "650" },
    { tag: tags.comment, color: "var(--text-muted)" },
  ]),
);

const tableRows = new MatchDecorator({
  regexp: /^\s*(?:disabled\s+)?\|.*\|/g,
  decorate: (add, from) => add(from, from, Decoration.line({ class: "cm-table-row" })),
});

/** The rows of a decision table do not wrap, or its columns would be lost. */
const unwrappedRows = ViewPlugin.define(
  (view) => ({
    rows: tableRows.createDeco(view),
    update(update: ViewUpdate) {
      if (update.docChanged || update.viewportChanged)
        this.rows = tableRows.createDeco(update.view);
    },
  }),
  { decorations: ({ rows }) => rows },
);

/** Parsing, colours, indentation and folding. */
export const ruleSyntax: Extension = [ruleLanguage, colouring, unwrappedRows];

/** The same for one expression. */
export const formulaSyntax: Extension = [ruleLanguage.configure({ top: "Formula" }), colouring];
