import type { Span } from "./tree";

/** Everything in a piece of syntax, or of a checked rule, that has a place in the text, itself included. */
export function spansIn(syntax: object, spans: Span[] = []): Span[] {
  if ("from" in syntax) spans.push(syntax as Span);
  const parts: unknown[] = Array.isArray(syntax) ? syntax : Object.values(syntax);
  for (const part of parts) if (typeof part === "object" && part !== null) spansIn(part, spans);
  return spans;
}

export function move(span: Span, by: number): void {
  span.from += by;
  span.to += by;
}
