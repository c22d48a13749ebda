import { fieldText } from "../formats/delimited/cellText";
import { type Content, separatedBy, spellRows } from "./content";

/** A field that stays one where spaces separate the values. */
export function quoteSpaces(text: string): string {
  const field = fieldText(text);
  return field.startsWith('"') || !/\s|^\/\/|^```/.test(field) ? field : `"${field}"`;
}

export async function* writeDelimited(
  content: Content,
  delimiter: string,
  bom = false,
): AsyncGenerator<string | Uint8Array> {
  // A run of spaces is one separator, so between spaces no value can be empty.
  const [text, missing] = delimiter === " " ? [quoteSpaces, "?"] : [fieldText, ""];
  if (bom) yield "\ufeff";
  yield `${content.columns.map(({ name }) => text(name)).join(delimiter)}\n`;
  // A row of nothing but separators would be skipped as empty.
  const blank = `${content.columns.map(() => "N/A").join(delimiter)}\n`;
  const frame = { ...separatedBy(delimiter, content), blank };
  yield* spellRows(content, { missing, text, date: String }, frame);
}
