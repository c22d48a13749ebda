import { isDeepStrictEqual } from "node:util";
import { afterEach, describe, expect, it } from "vitest";
import { jsonFormat } from "../../../core/agents/reading/jsonLine";
import { LineReader } from "../../../core/agents/reading/lineReader";
import { LIMITS } from "../../../core/data/read/limits";
import { sourceOfText } from "../../../core/data/read/source";
import { placeOfRow, tableToRows } from "../../../core/data/rows";
import { Summariser } from "../../../core/data/summary/summariser";
import { describeData } from "../../../core/usecases/describeData";
import { importTable, importText } from "../../../core/usecases/importTable";

const USUAL = { ...LIMITS };
afterEach(() => void Object.assign(LIMITS, USUAL));

const rowsIn = async (text: string, name = "t.csv") =>
  (await describeData(sourceOfText(text, name))).rows;
const lines = (count: number, make: (row: number) => string): string =>
  Array.from({ length: count }, (_, row) => `${make(row)}\n`).join("");

describe("a long row", () => {
  it("may be the first", async () => {
    expect(await rowsIn(`a,b\n1,${"x".repeat(40e6)}\n2,y\n`)).toBe(2);
    expect(await rowsIn(`1,"${"ab cd\n".repeat(20_000)}"\n2,y\n`)).toBe(2);
  }, 60_000);

  it.each([
    ["t.csv", (long: string) => `a,b\n1,${long}\n2,y\n`],
    ["t.jsonl", (long: string) => `{"b":"y"}\n{"b":"${long}"}\n`],
  ])("in %s is read up to the limit, and refused past it", async (name, make) => {
    LIMITS.rowBytes = 2e6;
    expect(await rowsIn(make("x".repeat(1_999_000)), name)).toBe(2);
    await expect(rowsIn(make("x".repeat(2_700_000)), name)).rejects.toThrow(/line 2: .* 2 MB/);
  });
});

it("JSON that is one object holds a limited number of others", async () => {
  LIMITS.nested = 100;
  const wrapped = (count: number) => `{"rows":[${lines(count, () => '{"a":1},')}]}`;
  expect(await rowsIn(wrapped(99), "t.json")).toBe(99);
  await expect(rowsIn(wrapped(100), "t.json")).rejects.toThrow(/limit of 100 objects/);
});

describe("JSON lines with ever new keys", () => {
  const keyed = (count: number) =>
    lines(count, (row) => `{"id":${row},"k${row % 900}":${row % 3 ? row % 7 : `"w${row}"`}}`);

  it("are described as their table is", async () => {
    const { table } = await importText(keyed(2000), "t.jsonl");
    const whole = new Summariser();
    whole.add(
      table.columns.map((column) => (column.type === "text" ? column : column.values)),
      { length: table.rowCount },
    );
    const { columns } = await describeData(sourceOfText(keyed(2000), "t.jsonl"));
    const rounded = (all: unknown) =>
      JSON.stringify(all, (_, value: unknown) =>
        typeof value === "number" ? value.toFixed(8) : value,
      );
    expect(rounded(columns)).toBe(
      rounded(table.columns.map((info, at) => whole.summary(at, info))),
    );
  });

  it("are followed alike, all at once or line by line", () => {
    const all = keyed(120)
      .replace('"id":100,', '"id":"x",')
      .split(/(?<=\n)/);
    const [atOnce, oneByOne] = [[all.join("")], all].map((pieces) => {
      const reader = new LineReader("t.jsonl", jsonFormat, {}, ["k90"]);
      const read = pieces.flatMap((piece) => reader.push(new TextEncoder().encode(piece), false));
      return read.flatMap(({ table }) =>
        tableToRows(table).map((row, at) => [placeOfRow(table, at).line, row]),
      );
    });
    expect(atOnce).toHaveLength(119);
    expect(atOnce).toEqual(oneByOne);
  });

  it("make no table that is all gaps", async () => {
    await expect(
      importText(
        lines(5001, (row) => `{"k${row}":1}`),
        "t.jsonl",
      ),
    ).rejects.toThrow(/limit of 25,000,000 cells/);
  });
});

it("counts the rows of a file that seems too large, and reads one that just fits", async () => {
  Object.assign(LIMITS, { rows: 100, cells: 300 });
  const read = (rows: number, row: string) => {
    const source = sourceOfText(`${row.replace(/\d/g, "c$&")}\n${`${row}\n`.repeat(rows)}`);
    return importTable({ ...source, mostBytes: 1000 });
  };
  expect((await read(100, "1,2,3")).table.rowCount).toBe(100);
  await expect(read(101, "1,2")).rejects.toThrow("limit of 100 rows");
  await expect(read(76, "1,2,3,4")).rejects.toThrow("limit of 300 cells");
});

it("a table near the limit on cells has the values that it would have far below it", async () => {
  const text = `n,word,half\n${lines(200_000, (row) => `${row},w${row % 9},${row / 2}`)}`;
  const { table } = await importText(text);
  LIMITS.cells = 600_000;
  expect(isDeepStrictEqual((await importText(text)).table, table)).toBe(true);
});
