import { quote } from "../formats/arff/tokens";
import { fieldText } from "../formats/delimited/cellText";
import { type Content, type Spelling, spellRows } from "./content";

const same = (text: string): string => text;

const quoteSpaces = (text: string): string => {
  const field = fieldText(text);
  return field.startsWith('"') || !/\s|^\/\/|^```/.test(field) ? field : `"${field}"`;
};

export async function* writeDelimited(content: Content, delimiter: string): AsyncGenerator<string> {
  // A run of spaces is one separator, so between spaces no value can be empty.
  const [text, missing] = delimiter === " " ? [quoteSpaces, "?"] : [fieldText, ""];
  yield `${content.columns.map(({ name }) => text(name)).join(delimiter)}\n`;
  yield* spellRows(content, { missing, text, date: same }, (cells) => {
    // A row of nothing but separators would be skipped as empty.
    if (!cells.some(Boolean)) cells.fill("N/A");
    return `${cells.join(delimiter)}\n`;
  });
}

/** An array of row objects, or with `asLines` one object on each line. */
export async function* writeJson(content: Content, asLines: boolean): AsyncGenerator<string> {
  const keys = content.columns.map(({ name }) => `${JSON.stringify(name)}:`);
  const spelling: Spelling = {
    missing: "null",
    text: (text) => JSON.stringify(text),
    date: (iso) => `"${iso}"`,
  };
  if (!asLines) yield "[";
  yield* spellRows(content, spelling, (cells, row) => {
    const object = `{${cells.map((cell, at) => keys[at] + cell).join(",")}}`;
    return asLines ? `${object}\n` : `${row > 0 ? "," : ""}\n${object}`;
  });
  if (!asLines) yield "\n]\n";
}

/** Text with more distinct values than this is a string attribute, unless it was declared. */
const MOST_NOMINAL_VALUES = 1000;

export async function* writeArff(content: Content, name: string): AsyncGenerator<string> {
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
  for (const [at, { name, type }] of columns.entries()) {
    const listed = isNominal(at) && categories[at].size > 0;
    const ofText = listed ? `{${[...categories[at]].map(quote).join(",")}}` : "string";
    const ofDate = `date "yyyy-MM-dd'T'HH:mm:ss${hasMilliseconds ? ".SSS" : ""}"`;
    yield `@attribute ${quote(name)} ${type === "text" ? ofText : type === "date" ? ofDate : "numeric"}\n`;
  }
  yield "\n@data\n";
  const date = (_: string, value: number): string =>
    new Date(value).toISOString().slice(0, hasMilliseconds ? -1 : -5);
  yield* spellRows(content, { missing: "?", text: quote, date }, (cells) => `${cells.join(",")}\n`);
}

/** The definition, in the dialect `name type usage`. */
export function writeDfn({ columns }: Content): string {
  return columns
    .map(
      ({ name, kind, role }) => `${quoteSpaces(name.replace(/[\r\n]+/g, " "))} ${kind} ${role}\n`,
    )
    .join("");
}

export function writeDat(content: Content): AsyncGenerator<string> {
  return spellRows(
    content,
    { missing: "?", text: quoteSpaces, date: same },
    (cells) => `${cells.join(" ")}\n`,
  );
}
