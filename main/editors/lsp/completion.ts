import { type CompletionItem, CompletionItemKind, InsertTextFormat } from "vscode-languageserver";
import { completeAt, type Offer, parser } from "../../../core/rules";
import type { DocumentReview } from "./review";

const KINDS: Record<Offer["kind"], CompletionItemKind> = {
  variable: CompletionItemKind.Variable,
  property: CompletionItemKind.Field,
  function: CompletionItemKind.Function,
  class: CompletionItemKind.Class,
  type: CompletionItemKind.Class,
  constant: CompletionItemKind.Constant,
  keyword: CompletionItemKind.Keyword,
  text: CompletionItemKind.Value,
};

export function completionsAt(
  review: DocumentReview,
  offset: number,
  takesSnippets: boolean,
): CompletionItem[] {
  const { text, digest } = review;
  const slice = (from: number, to: number): string => text.slice(from, to);
  const found = completeAt(digest, { tree: parser.parse(text), slice, offset });
  if (!found) return [];
  const isQuoted = found.from < offset && text[found.from] === "`";
  // The closing backquote was typed along with the opening one.
  const to = isQuoted && text[offset] === "`" ? offset + 1 : offset;
  const range = review.rangeOf({ from: found.from, to });
  return found.offers.map(({ label, kind, detail, help, insert = label, snippet, own }, at) => {
    const template = takesSnippets && snippet && withTabStops(snippet);
    return {
      label,
      kind: KINDS[kind],
      detail,
      documentation: help,
      filterText: isQuoted ? `\`${label}\`` : label,
      sortText: `${own ? 0 : kind === "keyword" ? 1 : 2}${String(at).padStart(6, "0")}`,
      insertTextFormat: template ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range, newText: template || insert },
    };
  });
}

/** The protocol numbers a snippet's places, and needs any other `$` escaped. */
function withTabStops(snippet: string): string {
  let count = 0;
  return snippet.replace(/\$\{(\w*)\}|[$\\]/g, (mark, name?: string) =>
    name === undefined ? `\\${mark}` : `\${${++count}${name && `:${name}`}}`,
  );
}
