import { afterEach, describe, expect, it, vi } from "vitest";
import { Random } from "../../../core/base/random";
import { byteBlock } from "../../../core/data/formats/delimited/byteBlock";
import { Kernels } from "../../../core/data/formats/delimited/kernels/kernels";
import { Tokenizer } from "../../../core/data/formats/delimited/tokenizer";
import { isOrdinary } from "../../../core/data/read/evidence";
import type { ReadOptions } from "../../../core/data/read/options";
import { ORDINARY, type Shortcut } from "../../../core/data/read/sheet";
import { sourceOfText } from "../../../core/data/read/source";
import { MONTHS } from "../../../core/data/values/dates";
import { fingerprint, summaryNamed, summarySpellings } from "../../../core/data/values/words";
import { describeData } from "../../../core/usecases/describeData";
import { importTable } from "../../../core/usecases/importTable";

const random = new Random(22);
const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
const some = (most: number, make: () => string): string =>
  Array.from({ length: random.below(most + 1) }, make).join("");
const digits = (most: number): string => some(most, () => `${random.below(10)}`);
const two = (below: number): string => `${random.below(below)}`.padStart(2, "0");
const anyCase = (word: string): string => pick([word, word.toUpperCase(), word.toLowerCase()]);
const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;

const SIGNS = [..."  --..,:/()%$€+'=\"eET_0123456789éøſςK–’\u00a0\u0301\u3000１年月日\ufeff😀"];
const WORDS = [
  ...MONTHS.flat().map((month) => month.slice(0, pick([3, 4, 10]))),
  ..."USD EUR CZK Kč kr Rs lei US A st nd de er at Monday Tue PM CET NA null std dev n".split(" "),
  ..."town oak x ab Müller Москва 東京".split(" "),
];
const number = (): string =>
  pick([
    () => `${random.between(-1, 1) * 10 ** (random.below(24) - 8)}`,
    () => `${pick(["", "-"])}${digits(17)}${pick([".", ".", ",", ""])}${digits(21)}`,
    () => `${digits(3)}.${digits(3)}${pick(["", "", "e5", "E-2", "x", " "])}`,
    () => (2 ** 49 + random.below(1e6)).toString() + pick([".0625", ".1875", ".062", ".063"]),
  ])();
const date = (): string =>
  `${two(22)}${two(100)}-${two(14)}-${two(33)}` +
  pick(["", `${pick([..."T x"])}${two(25)}:${two(61)}${pick(["", `:${two(62)}`, ":07.250"])}`]) +
  pick(["", "", "", "Z", "+01:00"]);
const labels = summarySpellings();
const text = (): string =>
  pick([
    () => some(6, () => pick([pick(SIGNS), anyCase(pick(WORDS)), digits(4)])),
    () => some(2, () => pick([...SIGNS, "North "])) + anyCase(pick(labels)) + pick(["", ...SIGNS]),
    () => `${two(29)}${pick(["", "st", " de", "."])}${pick([..." -", ""])}${pick(WORDS)} 2024`,
    () => `${pick(["", "Mon, "])}${pick(WORDS)} ${two(29)}, 2024${pick(["", " at 10:00 PM CET"])}`,
    () => pick([`${pick(WORDS)}${pick([" ", "$"])}1${digits(5)}`, `1${digits(5)} ${pick(WORDS)}`]),
  ])();

function tokenise(content: Uint8Array, delimiter: string, isQuick: boolean) {
  const tokens = new Tokenizer(delimiter);
  const kernels = isQuick ? Kernels.speedUp(tokens, delimiter) : undefined;
  tokens.append(content);
  return { tokens, kernels };
}

describe("the kernels for delimited text", () => {
  afterEach(() => void vi.restoreAllMocks());

  it("find the records and errors that the tokenizer finds", () => {
    const pair = [true, false].map((isQuick) => tokenise(new Uint8Array(0), ",", isQuick).tokens);
    const field = (): string => some(4, () => pick([...'ab1 ,\t"\\=\n\r', "\r\n"]));
    const row = (): string =>
      [0, 1, 2]
        .map(() =>
          pick([digits(30), quote(digits(40) + field()), quote(field()), pick([field(), ""])]),
        )
        .join() + pick(["\n", "\r\n"]);
    for (let round = 0; round < 5000; round++) {
      const content = new TextEncoder().encode(some(8, row) + field());
      const [quick, slow] = pair.map((tokens) => {
        tokens.length = 0;
        tokens.strayQuotes.clear();
        tokens.append(content);
        let error: unknown;
        try {
          tokens.split(round % 2 === 0);
        } catch (thrown) {
          error = String(thrown);
        }
        const { count, firstBound, bounds } = tokens;
        const starts = [...firstBound.subarray(0, count + 1)];
        const lines = starts.map((_, record) => tokens.line(record));
        for (let record = tokens.skipOrdinary(0, count, 3, 49); record-- > 0;) {
          const initial = tokens.initial(record);
          expect(initial > 32 && initial !== 49 && tokens.width(record) === 3).toBe(true);
        }
        return JSON.stringify([
          error,
          [...tokens.strayQuotes],
          starts,
          lines,
          [...bounds.subarray(0, firstBound[count])],
        ]);
      });
      expect(quick).toBe(slow);
    }
    expect(pair[0].splitter).toBeDefined();
  });

  it.each([
    [number, ".", []],
    [number, ".", [3]],
    [number, ",", []],
    [number, ".", [], 15],
    [() => `${pick(["", "-"])}0.${some(7, () => "0")}${digits(19)}`, ".", []],
    [() => pick([`3.${random.below(31)}`, "3", "4.10"]), ".", []],
    [date, "dates", []],
    [text, "nothing", []],
  ] as const)("read a column as byteBlock does (%#)", (make, reads, except, longest?: number) => {
    const cell = (value = make()): string =>
      pick([quote(value), ...(value.includes('"') ? [] : [value, value, ` ${value} `])]);
    const content = new TextEncoder().encode(
      Array.from({ length: 25_000 }, () => `${cell()}|\n`).join(""),
    );
    if (reads === "nothing")
      content.forEach((byte, at) => byte > 127 && at % 50 === 0 && content[at]++);
    const { tokens, kernels } = tokenise(content, "|", true);
    tokens.split(true);
    const records = new Int32Array(tokens.count).map((_, record) => record);
    const shortcut: Shortcut = { reads, longest, except: [...except] };
    const quick = kernels!.block(records)!.column(0, shortcut);
    const slow = byteBlock(tokens, records).column(0, shortcut);
    expect(quick.values.findIndex((value, row) => !Object.is(value, slow.values[row]))).toBe(-1);
    const [ours, theirs] = [quick, slow].map((raw) => [
      [raw.converted, raw.marked, raw.ambiguous, raw.zoned ?? false],
      ...[raw.words, raw.codes, raw.counts, raw.firstRows].map((list) =>
        Array.from<unknown>(list ?? []).join("|"),
      ),
    ]);
    expect(ours).toEqual(theirs);
    const { kinds, prints, others } = quick.sifted!;
    const isWrong = (word: string, code: number): boolean =>
      prints[code] !== fingerprint(word) || (kinds[code] === ORDINARY && !isOrdinary(word));
    expect(slow.words.filter(isWrong)).toEqual([]);
    expect(others).toEqual([...kinds.keys()].filter((code) => kinds[code] !== ORDINARY));
    if (reads === "nothing")
      expect(kinds.filter((kind) => kind === ORDINARY).length).toBeGreaterThan(500);
  });

  it("call a record unlike the header only if it is, and has a value", () => {
    const field = (): string => some(4, () => pick(["id", "i", "x", " ", '"', "=", "'", "\u00a0"]));
    const tokens = new Tokenizer(",");
    let count = 0;
    for (let round = 0; round < 20_000; round++) {
      tokens.length = 0;
      tokens.append(new TextEncoder().encode(`${field()},${field()}\n`));
      try {
        tokens.split(false);
      } catch {
        continue;
      }
      if (tokens.count === 0 || !tokens.isUnlike(0, "id")) continue;
      const cells = tokens.cells(0);
      if (cells[0] === "id" || cells.join("") === "") expect.fail(JSON.stringify(cells));
      count++;
    }
    expect(count).toBeGreaterThan(1000);
  });

  it("know how labels of totals are spelt", () => {
    expect(labels).toEqual(expect.arrayContaining(["subtotals", "i alt", "合計", "std. dev"]));
    expect(labels.filter((label) => !summaryNamed(label))).toEqual([]);
  });

  it("count the repeats in a column that they took for unique", async () => {
    const words = Array.from(
      { length: 100_000 },
      (_, at) => `w ${at} ${some(3, () => pick(WORDS))}z`,
    );
    const spell = (word: string): string => pick([word, word, quote(word), ` ${word}`, `${word} `]);
    const lines = [...words, ...words.slice(0, 30_000)].map((word) => `${spell(word)},1\n`);
    const { columns } = await describeData(sourceOfText(`a,b\n${lines.join("")}`, "t.csv"));
    expect(columns[0]).toMatchObject({ missing: 0, distinct: words.length });
  });

  const COLUMNS: Record<string, (row: number) => string> = {
    id: (row) => (row % 9973 === 5000 ? text() : `key-${row % 50_000}`),
    amount: () => `${random.below(1000)}`,
    town: () => pick(["Oakham", "oakham", '"Oakham"', "NA", "", "unknown", `town ${digits(3)}`]),
    late: (row) => (row === 55_000 ? "pending" : random.next().toFixed(2)),
    day: () => `${1 + random.below(28)}/${1 + random.below(12)}/2024`,
    twin: () => `town ${digits(4)}`,
    note: () => (random.below(20) > 0 ? "" : quote(`two\nlines ${digits(2)}`)),
  };
  const rows = Array.from({ length: 60_000 }, (_, row) =>
    Object.values(COLUMNS).map((make, at) => (at > 0 ? make(row) : quote(make(row)))),
  );
  const total = rows.reduce((sum, cells) => sum + +cells[1], 0);
  const table = `${Object.keys(COLUMNS).join()}\n${rows.map((cells) => cells.join()).join("\r\n")}\n`;

  it.each<[string, string, ReadOptions]>([
    ["a row of totals", `Grand total,${total},,,,,\n`, {}],
    ["chosen words and merges", "", { missing: ["unknown", "key-40000", "7"], mergeCase: true }],
    [
      "a row too long for them",
      `${"x".repeat(2e6)},1,a,1,1/1/2024,,\n${table.slice(-9e5).replace(/^[^]*?\r\n/, "")}`,
      {},
    ],
    ["a faulty row", "a,1,b,1,1/1/2024,c,d,e\n", {}],
  ])(
    "change nothing in a file with %s",
    async (_, end, options) => {
      const source = sourceOfText(table + end, "t.csv");
      const read = async (): Promise<string> =>
        JSON.stringify([
          await describeData(source, options).catch(String),
          await importTable(source, options).catch(String),
        ]);
      const speedUp = vi.spyOn(Kernels, "speedUp");
      const quick = await read();
      expect(speedUp).toHaveReturnedWith(expect.any(Kernels));
      speedUp.mockReturnValue(undefined);
      const slow = await read();
      expect(quick.slice(0, 5000)).toBe(slow.slice(0, 5000));
      expect(quick === slow).toBe(true);
    },
    60_000,
  );
});
