import { type Content, spellRows } from "./content";
import { quoteSpaces } from "./delimited";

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
    { missing: "?", text: quoteSpaces, date: String },
    (cells) => `${cells.join(" ")}\n`,
  );
}
