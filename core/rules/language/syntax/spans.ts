import type { Span } from "./tree";

/** Everything in a piece of syntax, or of a checked rule, that has a place in the text, itself included. */
export function spansIn(syntax: object, spans: Span[] = []): Span[] {
  if ("from" in syntax) spans.push(syntax as Span);
  if (Array.isArray(syntax)) {
    for (const part of syntax as unknown[])
      if (typeof part === "object" && part !== null) spansIn(part, spans);
    return spans;
  }
  for (const key in syntax) {
    const part: unknown = syntax[key as keyof object];
    // A checked expression's type has no place.
    if (typeof part === "object" && part !== null && (key !== "type" || "from" in part))
      spansIn(part, spans);
  }
  return spans;
}

export function move(span: Span, by: number): void {
  span.from += by;
  span.to += by;
}
