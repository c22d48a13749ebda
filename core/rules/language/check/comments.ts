import type { Line } from "../syntax/tree";

const NO_DOC = Object.freeze({});

/** The text of a line's doc comment, and the `@prompt` in it. */
export function docOf({ before }: Line): { comment?: string; prompt?: string } {
  const doc = before?.findLast((text) => text.startsWith("/**") && text.length > 4);
  if (doc === undefined) return NO_DOC;
  const lines = doc.slice(3, -2).split("\n");
  const text = lines
    .map((line) => line.trim().replace(/^\*+ ?/, ""))
    .join("\n")
    .trim();
  const [comment, ...prompts] = text.split(/(?<!\S)@prompt\b/).map((part) => part.trim());
  return { comment: comment || undefined, prompt: prompts[0] || undefined };
}
