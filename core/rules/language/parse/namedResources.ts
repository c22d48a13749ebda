import type { SyntaxNode } from "@lezer/common";
import type { Span } from "../syntax/tree";
import { parseExpression, parseTree } from "./parse";
import { printString } from "../print/expressions";
import { applyEdits } from "../problem";

/** A string literal that names a model or a table. */
interface NamedResource extends Span {
  kind: "model" | "table";
  name: string;
  /** False for any other string of a ruleset that works out such a name during its run. */
  isCertain: boolean;
}

/** In written order. Unlike the checker, it also finds those in rules that have errors. */
export function namedResources(source: string): NamedResource[] {
  if (!/\b(Model|Table)\s*\(/.test(source)) return [];
  const strings: Span[] = [];
  const certain = new Map<number, NamedResource["kind"]>();
  const computed = new Set<NamedResource["kind"]>();
  const textOf = (node: Span | null): string => (node ? source.slice(node.from, node.to) : "");

  function readNew(node: SyntaxNode): void {
    const type = textOf(node.getChild("Type"));
    const first = node.getChild("Arguments")?.getChild("Expression");
    if (!first || (type !== "Model" && type !== "Table")) return;
    const kind = type === "Model" ? "model" : "table";
    const literal = first.getChild("String");
    if (textOf(literal) === textOf(first)) certain.set(first.from, kind);
    else computed.add(kind);
  }

  parseTree(source).iterate({
    enter(cursor) {
      if (cursor.name === "New") readNew(cursor.node);
      if (cursor.name === "String") strings.push({ from: cursor.from, to: cursor.to });
    },
  });
  return strings.flatMap((span) => {
    const known = certain.get(span.from);
    const kinds = known ? [known] : [...computed];
    const value = kinds.length > 0 ? parseExpression(textOf(span)).syntax : undefined;
    if (value?.kind !== "string") return [];
    return kinds.map((kind) => ({ ...span, kind, name: value.text, isCertain: kind === known }));
  });
}

/** The text with the names that `rename` gives for the models and tables that it surely uses. */
export function withResourceNames(
  text: string,
  rename: (resource: ReturnType<typeof namedResources>[number]) => string,
): string {
  const edits = namedResources(text).flatMap((resource) => {
    const { name, isCertain, from, to } = resource;
    const renamed = rename(resource);
    return isCertain && renamed !== name ? { from, to, insert: printString(renamed) } : [];
  });
  return applyEdits(text, edits);
}
