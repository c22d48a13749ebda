import { type Content, type Spelling, spellRows } from "./content";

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
