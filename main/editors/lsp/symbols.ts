import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import type { OutlineEntry } from "../../../core/rules";
import type { DocumentReview } from "./review";

const KINDS: Record<OutlineEntry["kind"], SymbolKind> = {
  class: SymbolKind.Class,
  variable: SymbolKind.Variable,
  block: SymbolKind.Function,
  rule: SymbolKind.Method,
  template: SymbolKind.Constructor,
  guarantee: SymbolKind.Boolean,
};

/** The outline, with each rule under its block or table. */
export function symbolsOf(review: DocumentReview): DocumentSymbol[] {
  const nameEnds = new Map(review.analysis.references.map(({ from, to }) => [from, to]));
  const symbols: DocumentSymbol[] = [];
  let block = { to: 0, children: symbols };
  for (const { kind, title, detail, from, whole } of review.digest.outline) {
    const children: DocumentSymbol[] = [];
    // Editors refuse a whole outline for one blank name, or one name outside its symbol.
    const name = { from, to: nameEnds.get(from) ?? from };
    const around = { from: Math.min(whole.from, from), to: Math.max(whole.to, name.to) };
    (from < block.to ? block.children : symbols).push({
      name: title.trim() || detail.trim() || kind,
      detail: title ? detail : undefined,
      kind: KINDS[kind],
      range: review.rangeOf(around),
      selectionRange: review.rangeOf(name),
      children,
    });
    if (kind === "block") block = { to: whole.to, children };
  }
  return symbols;
}
