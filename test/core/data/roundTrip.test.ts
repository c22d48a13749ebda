import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { tableFromIPC, tableToIPC } from "@uwdata/flechette";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cellsOf } from "../../../core/data/columns";
import { FORMATS } from "../../../core/data/formats/catalog";
import { selectRows, tableFromRows, tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { importText } from "../../../core/usecases/importTable";
import { openDataSet, readTable } from "../../../main/files/readTable";
import { writeTable } from "../../../main/files/writeTable";
import { lacks, PYTHON, shared } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { path } = scratchFolder();

const summaryOf = ({ columns }: Table) =>
  columns.map((column) => [column.name, column.type, column.zoned, cellsOf(column)]);

const time = fc.date({ min: new Date("1850"), max: new Date("2200"), noInvalidDate: true });
const word = fc.string({ unit: fc.constantFrom(..."abXé日😀 ,;|\t\n\"'\\=%#{}<&-"), minLength: 1 });
const VALUES = [
  fc.integer(),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  time.map((date) => date.toISOString().slice(0, 10)),
  time.map((date) => date.toISOString().slice(0, -1)),
  time.map((date) => date.toISOString()),
  time.map((date) => date.toISOString()),
  fc.nat(999).map((code) => `00${code}`),
  fc.constantFrom("true", "false"),
  word,
];

/** Tables as JSON, each column with a value in its first row. */
const tables = fc
  .tuple(
    fc.integer({ min: 1, max: 8 }),
    fc.array(fc.constantFrom(...VALUES), { minLength: 1, maxLength: 5 }),
  )
  .chain(([count, columns]) =>
    fc.tuple(
      ...columns.map((value: fc.Arbitrary<unknown>) =>
        fc.tuple(value, ...Array.from({ length: count - 1 }, () => fc.option(value))),
      ),
    ),
  )
  .map((columns) =>
    JSON.stringify(
      columns[0].map((_, row) =>
        Object.fromEntries(columns.map((cells, at) => [`é ${"abcde"[at]}`, cells[row]])),
      ),
    ),
  );

const EXTENSIONS = Object.values(FORMATS).flatMap(({ exports }) =>
  exports.map((each) => each.extension),
);

it.each([...new Set(EXTENSIONS)])(
  "a table that was read is the same after a trip through .%s",
  async (extension) => {
    const property = fc.asyncProperty(tables, async (json) => {
      const { table } = await importText(json, "t.json");
      await writeTable(path(`t.${extension}`), table);
      expect(summaryOf((await readTable(path(`t.${extension}`))).table)).toEqual(summaryOf(table));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  },
  60_000,
);

it.each(["parquet", "arrow"])("%s is written and read in many blocks", async (extension) => {
  const rows = Array.from({ length: 2500 }, (_, n) => ({
    n,
    word: n % 7 ? `w${n % 13}` : null,
    when: n < 2000 ? "2024-01-05" : "2024-01-05T10:00:00",
  }));
  await writeTable(path("long.csv"), tableFromRows(rows));
  await writeTable(
    path(`long.${extension}`),
    (await openDataSet(path("long.csv"))).blocks({ rows: 999 }),
  );
  expect(summaryOf((await readTable(path(`long.${extension}`))).table)).toEqual(
    summaryOf((await readTable(path("long.csv"))).table),
  );
  if (extension !== "arrow") return;
  const bytes = readFileSync(path("long.arrow"));
  expect(bytes.equals(tableToIPC(tableFromIPC(bytes), { format: "file" })!)).toBe(true);
});

describe.skipIf(lacks("python"))("pyarrow", () => {
  const python = (script: string) =>
    execFileSync(
      PYTHON,
      [
        "-c",
        `import json, datetime as d, decimal, pyarrow as a, pyarrow.parquet as p, pyarrow.feather as f\n${script}`,
      ],
      { encoding: "utf8", cwd: path("") },
    );

  it("reads what we write", async () => {
    const text =
      "n,x,word,day,at,utc\n1,0.5,é,2024-01-05,1960-01-05 10:00:00.25,2024-01-05T10:00+01:00\nNA,,,,,";
    const { table } = await importText(text, "t.csv");
    for (const name of ["ours.parquet", "ours.arrow"]) await writeTable(path(name), table);
    const printed = python(`for t in (p.read_table("ours.parquet"), f.read_table("ours.arrow")):
  t.validate(full=True); print(json.dumps([[str(c.type), *c.to_pylist()] for c in t.columns], default=str))`);
    for (const line of printed.trim().split("\n")) {
      expect(JSON.parse(line)).toEqual([
        ["int64", 1, null],
        ["double", 0.5, null],
        ["string", "é", null],
        ["date32[day]", "2024-01-05", null],
        ["timestamp[ms]", "1960-01-05 10:00:00.250000", null],
        ["timestamp[ms, tz=UTC]", "2024-01-05 09:00:00+00:00", null],
      ]);
    }
  }, 60_000);

  it("writes two columns of one name, which are not taken for one", async () => {
    python(
      `t = a.table([[1], [2]], names=["x", "x"]); p.write_table(t, "x.parquet"); f.write_feather(t, "x.arrow")`,
    );
    expect(tableToRows((await readTable(path("x.arrow"))).table)).toEqual([{ x: 1, x_2: 2 }]);
    await expect(readTable(path("x.parquet"))).rejects.toThrow(/same name/);
  }, 60_000);

  it("writes what we read, with each type and compression", async () => {
    const printed = python(`
at = d.datetime(1960, 1, 5, 10, 0, 0, 250000)
columns = dict(
  small=(-3, a.int8()), unsigned=(4 * 10**9, a.uint32()), long=(2**40, a.int64()), key=(2**60 + 1, a.int64()),
  single=(0.5, a.float32()), nan=(float("nan"), a.float64()), yes=(True, a.bool_()),
  price=(decimal.Decimal("-19.99"), a.decimal128(9, 2)), wide=(decimal.Decimal(-10**22 - 1), a.decimal128(38, 0)),
  code=("007", a.string()), na=("NA", a.large_string()), level=("é", a.dictionary(a.int8(), a.string())),
  day=(at.date(), a.date32()), ns=(at, a.timestamp("ns")), utc=(at, a.timestamp("us", "Asia/Tokyo")),
  clock=(at.time(), a.time64("us")), took=(d.timedelta(seconds=58.12), a.duration("ns")),
  place=(dict(x=1, y="b"), a.struct([("x", a.int32()), ("y", a.string())])),
  tags=([1, 2], a.list_(a.int64())), nothing=(None, a.null()))
t = a.table({name: a.array([value, None] * 20000, type) for name, (value, type) in columns.items()})
for c in ("none", "snappy", "gzip", "zstd", "brotli", "lz4"): p.write_table(t, c + ".parquet", compression=c, row_group_size=15000); print(c + ".parquet")
p.write_table(t, "v2.parquet", data_page_version="2.0", use_dictionary=False); print("v2.parquet")
for c in ("uncompressed", "lz4", "zstd"): f.write_feather(t, c + ".feather", compression=c, chunksize=15000); print(c + ".feather")
with a.ipc.new_stream("stream.arrow", t.schema) as w: w.write(t); print("stream.arrow")`);
    const expected = {
      ...{ small: -3, unsigned: 4e9, long: 2 ** 40, key: "1152921504606846977", single: 0.5 },
      ...{ nan: null, yes: "true", price: -19.99, wide: "-10000000000000000000001" },
      ...{ code: "007", na: "NA", level: "é", day: "1960-01-05", ns: "1960-01-05T10:00:00.250" },
      utc: "1960-01-05T10:00:00.250Z",
      ...{ clock: "10:00:00.250", took: 58.12, "place.x": 1, "place.y": "b" },
      ...{ tags: "[1,2]", nothing: null },
    };
    for (const name of printed.trim().split("\n")) {
      const { table } = await readTable(path(name));
      const [first, second] = tableToRows(selectRows(table, Int32Array.of(39_998, 39_999)));
      expect([table.rowCount, first], name).toEqual([40_000, expected]);
      expect(new Set(Object.values(second)), name).toEqual(new Set([null]));
      expect(table.columns.filter(({ zoned }) => zoned)).toMatchObject([{ name: "utc" }]);
    }
  }, 120_000);
});

it
  .skipIf(lacks("shared"))
  .each([
    "day-of-year.arff",
    "laps.xlsx",
    "merged-down.xlsx",
    "never-calculated.xlsx",
    "one-table.zip",
    "relative-target.xlsx",
    "stamp-shown-as-time.xlsx",
    "text-cells.xlsx",
    "two-header-rows.xlsx",
  ])("%s gives its known rows", async (name) => {
  const file = shared(`cases/files/${name}`);
  const answer = JSON.parse(readFileSync(file.replace(/\w+$/, "json"), "utf8"));
  expect(tableToRows((await readTable(file)).table)).toEqual(answer);
});
