import { quote } from "../formats/arff/tokens";
import { type Content, separatedBy, spellRows } from "./content";

/** Text with more distinct values than this is a string attribute, unless it was declared. */
const MOST_NOMINAL_VALUES = 1000;

export async function* writeArff(
  content: Content,
  name: string,
): AsyncGenerator<string | Uint8Array> {
  const { columns, relation = name } = content;
  const categories = columns.map(() => new Set<string>());
  const hasFractions = columns.map(() => false);
  const isNominal = (at: number): boolean =>
    columns[at].declared === true || categories[at].size <= MOST_NOMINAL_VALUES;
  for await (const block of content.blocks()) {
    block.columns.forEach((column, at) => {
      if (column.type === "date")
        hasFractions[at] ||= column.values.some((date) => Math.abs(date % 1000) > 0);
      if (column.type === "text" && isNominal(at))
        for (const word of column.dictionary) categories[at].add(word);
    });
  }
  yield `@relation ${quote(relation)}\n\n`;
  const hasMilliseconds = hasFractions.includes(true);
  for (const [at, { name, type, zoned }] of columns.entries()) {
    const listed = isNominal(at) && categories[at].size > 0;
    const ofText = listed ? `{${[...categories[at]].map(quote).join(",")}}` : "string";
    const ofDate = `date "yyyy-MM-dd'T'HH:mm:ss${hasMilliseconds ? ".SSS" : ""}${zoned ? "XXX" : ""}"`;
    yield `@attribute ${quote(name)} ${type === "text" ? ofText : type === "date" ? ofDate : "numeric"}\n`;
  }
  yield "\n@data\n";
  const date = (iso: string, value: number): string =>
    new Date(value).toISOString().slice(0, hasMilliseconds ? -1 : -5) +
    (iso.endsWith("Z") ? "Z" : "");
  yield* spellRows(content, { missing: "?", text: quote, date }, separatedBy(",", content));
}
