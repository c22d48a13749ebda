import { type Content, separatedBy, spellRows } from "./content";
import { quoteSpaces } from "./delimited";

/** The definition, in the dialect `name type usage`. */
export function writeDfn({ columns }: Content): string {
  // A bare `ignore` would make the field ignored.
  const spell = (name: string): string =>
    /^ignore$/i.test(name) ? `"${name}"` : quoteSpaces(name.replace(/[\r\n]+/g, " "));
  return columns.map(({ name, kind, role }) => `${spell(name)} ${kind} ${role}\n`).join("");
}

export function writeDat(content: Content): AsyncGenerator<Uint8Array> {
  return spellRows(
    content,
    { missing: "?", text: quoteSpaces, date: String },
    separatedBy(" ", content),
  );
}
