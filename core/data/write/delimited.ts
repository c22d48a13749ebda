import { fieldText } from "../formats/delimited/cellText";
import { type Content, spellRows } from "./content";

/** A field that stays one where spaces separate the values. */
export function quoteSpaces(text: string): string {
  const field = fieldText(text);
  return field.startsWith('"') || !/\s|^\/\/|^```/.test(field) ? field : `"${field}"`;
}

export async function* writeDelimited(
  content: Content,
  delimiter: string,
  bom = false,
): AsyncGenerator<string> {
  // A run of spaces is one separator, so between spaces no value can be empty.
  const [text, missing] = delimiter === " " ? [quoteSpaces, "?"] : [fieldText, ""];
  if (bom) yield "\ufeff";
  yield `${content.columns.map(({ name }) => text(name)).join(delimiter)}\n`;
  yield* spellRows(content, { missing, text, date: String }, (cells) => {
    // A row of nothing but separators would be skipped as empty.
    if (!cells.some(Boolean)) cells.fill("N/A");
    return `${cells.join(delimiter)}\n`;
  });
}
