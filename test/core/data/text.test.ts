import fc from "fast-check";
import { encode } from "iconv-lite";
import { expect, it } from "vitest";
import { joinBytes, sourceOfBytes } from "../../../core/data/read/source";
import { decodeText, textOf, Transcoder } from "../../../core/data/read/text";
import { tableToRows } from "../../../core/data/rows";
import { importTable } from "../../../core/usecases/importTable";

it("English with a single accent is UTF-8", async () => {
  const text = "// the rule for the café and the thing that is in the station of the nation\n";
  expect(await decodeText(Buffer.from(text))).toBe(text);
});

it.each(["utf-8", "windows-1252", "utf-16le", "utf-16be"])(
  "%s gives the same text wherever it is cut",
  async (encoding) => {
    const text = "name;town and region\nMeier;Ulm\nMüller;Köln\nSchröder;5 €\n";
    const bytes = encode(text, encoding, { addBOM: encoding.startsWith("utf-16") });
    const property = fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), bytes.length];
      const pieces = ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end));
      const converted = [];
      for await (const piece of new Transcoder().all(pieces)) converted.push(piece);
      expect(textOf(joinBytes(converted))).toBe(text);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  },
);

it("an accent on the last line of a long file is read", async () => {
  const bytes = Buffer.from(`town,n\n${"Hamburg,1\n".repeat(120_000)}Köln,2\n`, "latin1");
  const { table, detected } = await importTable(sourceOfBytes("t.csv", bytes));
  expect([tableToRows(table).at(-1), detected.encoding]).toEqual([
    { town: "Köln", n: 2 },
    "windows-1252",
  ]);
});

it("a bad byte late in UTF-8 is shown, and is an error if the encoding was named", async () => {
  const good = Buffer.from(`town,n\n${"Köln,1\n".repeat(2000)}`);
  const source = sourceOfBytes("t.csv", joinBytes([good, Buffer.from("Gießen,2\n", "latin1")]));
  expect((await importTable(source)).notices).toMatchObject([
    { code: "encoding", message: 'Some text is not valid utf-8, such as "Gie\ufffden".' },
  ]);
  await expect(importTable(source, { encoding: "utf-8" })).rejects.toThrow(/not valid utf-8/);
});
