import { type Content, type Spelling, spellRows } from "./content";

/** An array of row objects, or with `asLines` one object on each line. */
export async function* writeJson(
  content: Content,
  asLines: boolean,
): AsyncGenerator<string | Uint8Array> {
  const start = asLines ? "{" : ",\n{";
  const before = content.columns.map(
    ({ name }, at) => `${at > 0 ? "," : start}${JSON.stringify(name)}:`,
  );
  const end = (before.length > 0 ? "" : start) + (asLines ? "}\n" : "}");
  const spelling: Spelling = {
    missing: "null",
    text: (text) => JSON.stringify(text),
    date: (iso) => `"${iso}"`,
  };
  const rows = spellRows(content, spelling, { before, end });
  if (!asLines) yield "[";
  let isFirst = !asLines;
  for await (const piece of rows) {
    yield isFirst ? piece.subarray(1) : piece; // without the comma
    isFirst = false;
  }
  if (!asLines) yield "\n]\n";
}
