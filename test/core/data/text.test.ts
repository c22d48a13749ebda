import fc from "fast-check";
import { encode } from "iconv-lite";
import { describe, expect, it } from "vitest";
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

describe("a table of ordinary length", () => {
  const STATES = ["shipped", "waiting for payment", "returned to sender", "cancelled"];

  /** Countries by their names in a language, beside English words and numbers. */
  function countries(language: string, encoding: string) {
    const names = new Intl.DisplayNames([language], { type: "region" });
    const regions =
      "AT AU BE BR CA CH CN CZ DE DK EG ES FI FR GB GR HR HU IE IN IT JP MX NL NO NZ PL PT RO RU SE SK TR UA US ZA";
    const rows = regions
      .split(" ")
      .map((region, at) => ({ country: names.of(region), state: STATES[at % 4], n: at * 37 }));
    const text = ["country;state;n", ...rows.map((row) => Object.values(row).join(";"))].join(
      "\r\n",
    );
    return { rows, source: sourceOfBytes("t.csv", encode(text, encoding)) };
  }

  it.each([
    ["cs", "windows-1250"],
    ["pl", "windows-1250"],
    ["pl", "iso-8859-2"],
    ["ru", "windows-1251"],
    ["ru", "koi8-r"],
    ["ja", "shift_jis"],
    ["ja", "euc-jp"],
    ["ko", "euc-kr"],
    ["zh", "gbk"],
    ["es", "windows-1252"],
    ["fr", "windows-1252"],
    ["da", "windows-1252"],
  ])("is right in %s and %s, and says what was taken", async (language, encoding) => {
    const { rows, source } = countries(language, encoding);
    const { table, detected, notices } = await importTable(source);
    expect(tableToRows(table)).toEqual(rows);
    expect(notices).toMatchObject([
      { code: "encoding", message: expect.stringContaining(`read as ${detected.encoding}`) },
    ]);
  });

  it.each([
    ["ko", "euc-kr"],
    ["ja", "CP932"],
    ["de", "cp850"],
    ["de", "utf-8-sig"],
  ])("is read in %s by the name %s", async (language, encoding) => {
    const { rows, source } = countries(language, encoding.replace("-sig", ""));
    const { table, notices } = await importTable(source, { encoding });
    expect([tableToRows(table), notices]).toEqual([rows, []]);
  });

  it("shows its words in the other encodings, as choosing one reads them", async () => {
    const { source } = countries("cs", "windows-1250");
    const { remedies } = (await importTable(source)).notices[0];
    expect(remedies[0].options).toEqual({ encoding: "windows-1252" });
    for (const { text, options } of remedies) {
      const cells = JSON.stringify(tableToRows((await importTable(source, options)).table));
      expect(cells).toContain(/"(\S+)/.exec(text)![1]);
    }
  });
});

it("a bad byte late in UTF-8 is shown, and is an error if the encoding was named", async () => {
  const good = Buffer.from(`town,n\n${"Köln,1\n".repeat(3000)}`);
  const source = sourceOfBytes("t.csv", joinBytes([good, Buffer.from("Gießen,2\n", "latin1")]));
  expect((await importTable(source)).notices).toMatchObject([
    { code: "encoding", message: 'Some text is not valid utf-8, such as "Gie\ufffden".' },
  ]);
  await expect(importTable(source, { encoding: "utf-8" })).rejects.toThrow(/not valid utf-8/);
});

it("UTF-8 is known wherever the detector's sample cuts a character", async () => {
  for (const lead of ["é", "éa", "éab"]) {
    const text = `${lead}${"東京".repeat(4000)}\n`;
    expect(await decodeText(Buffer.from(text))).toBe(text);
  }
});
