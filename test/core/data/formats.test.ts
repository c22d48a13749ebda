import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ReckonError } from "../../../core/base/errors";
import { FORMAT_NAMES, FORMATS } from "../../../core/data/formats/catalog";
import { sourceOfBytes } from "../../../core/data/read/source";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import { importTable } from "../../../core/usecases/importTable";
import { readTable } from "../../../main/files/readTable";
import { writeTable } from "../../../main/files/writeTable";
import { lacks, PYTHON, shared } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { path, write, folder } = scratchFolder();
const rowsOf = async (file: string) => tableToRows((await readTable(file)).table);

const TEXTS = [
  "=1+1",
  "'=x",
  "-a",
  "@b",
  'say "hi", it\'s',
  " padded ",
  "two\nlines",
  "a\\",
  "é😀<&>",
  "_x0041_",
  "007",
  "{%}",
  "# no comment",
];
const table = tableFromRows([
  ...TEXTS.map((text, at) =>
    Object.fromEntries([
      ["__proto__", text],
      ["a, b", at === 3 ? 1e18 : at / 3],
      ["when", `${1895 + at * 10}-02-28T23:59:0${at % 10}.25`],
      ["n", at % 2 ? null : at],
    ]),
  ),
  {},
]);

describe.each(["csv", "tsv", "xlsx", "json", "jsonl", "arff", "dfn", "csv.gz", "dat.gz"])(
  "%s",
  (extension) => {
    it("survives a write and a read", async () => {
      await writeTable(path(`t.${extension}`), table);
      expect(await rowsOf(path(`t.${extension}`))).toEqual(tableToRows(table));
    });
  },
);

it.each(["csv", "xlsx", "json", "arff"])(
  "damaged %s gives a table or an error that names the file",
  async (extension) => {
    await writeTable(path(`whole.${extension}`), table);
    const whole = readFileSync(path(`whole.${extension}`));
    const edit = fc.tuple(
      fc.nat(whole.length - 1),
      fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("\"',\n\r{}[]\\ "))),
    );
    const property = fc.asyncProperty(
      fc.array(edit, { maxLength: 6 }),
      fc.option(fc.nat(whole.length), { nil: undefined, freq: 2 }),
      async (edits, end) => {
        const bytes = Uint8Array.from(whole);
        for (const [at, byte] of edits) bytes[at] = byte;
        const result = await importTable(
          sourceOfBytes(`d.${extension}`, bytes.subarray(0, end)),
        ).catch((error: Error) => error);
        if (result instanceof ReckonError) expect(result.place.file).toBe(`d.${extension}`);
        else if (result instanceof Error) throw result;
        else expect(tableToRows(result.table)).toHaveLength(result.table.rowCount);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  },
  60_000,
);

it("CSV holds no formula", async () => {
  await writeTable(path("f.csv"), tableFromRows([{ "=h": "=1+1", b: "-2+3", c: -2 }]));
  expect(readFileSync(path("f.csv"), "utf8")).toBe("'=h,b,c\n'=1+1,'-2+3,-2\n");
});

it("either file of a .dfn pair finds the other, in both dialects", async () => {
  write("p.dat", "1.5 1 1\n2.5 2 0\n");
  for (const text of [
    "x continuous input\nk discrete input\nClassField categorical predicted",
    "continuous x\ndiscrete k\ncategorical ClassField",
  ]) {
    for (const file of [write("p.dfn", text), path("p.dat")]) {
      const { columns } = (await readTable(file)).table;
      expect(columns.map(({ type, kind, role }) => `${type} ${kind} ${role}`)).toEqual([
        "number continuous input",
        "integer discrete input",
        "text categorical output",
      ]);
    }
  }
});

it("a cut gzip and a workbook that unpacks past the limit are refused", async () => {
  await expect(
    readTable(write("cut.csv.gz", gzipSync("a,b\n1,2\n").subarray(0, -6))),
  ).rejects.toThrow(/cut.csv.gz: The gzip file is damaged/);
  await writeTable(path("big.xlsx"), table);
  const bytes = readFileSync(path("big.xlsx"));
  bytes.writeUInt32LE(4.2e9, bytes.lastIndexOf("PK\x01\x02") + 24);
  await expect(readTable(write("big.xlsx", bytes))).rejects.toThrow(/limit of 4 GB/);
});

it("a failed write leaves no file", async () => {
  await expect(
    writeTable(path("long.xlsx.gz"), tableFromRows([{ a: "x".repeat(40_000) }])),
  ).rejects.toThrow(/32,767/);
  expect(readdirSync(folder).filter((name) => /long|tmp$/.test(name))).toEqual([]);
});

describe.skipIf(lacks("python"))("openpyxl", () => {
  it("reads our workbook, and we read its copy", async () => {
    await writeTable(path("ours.xlsx"), table);
    const script =
      "import sys, openpyxl; b = openpyxl.load_workbook(sys.argv[1]); s = b.active; print(s['A2'].data_type, s['A2'].value, s['C3'].value); b.save(sys.argv[2])";
    const printed = execFileSync(PYTHON, ["-c", script, path("ours.xlsx"), path("theirs.xlsx")], {
      encoding: "utf8",
    });
    expect(printed.trim()).toBe("s =1+1 1905-02-28 23:59:01.250000");
    expect((await rowsOf(path("theirs.xlsx")))[0]).toEqual(tableToRows(table)[0]);
  }, 60_000);
});

describe.skipIf(lacks("shared"))("public files", () => {
  it("match their published answers", async () => {
    const spectrum = shared("formats/csv-spectrum");
    const asText = (rows: object[]) =>
      rows.map((row) =>
        Object.entries(row).map(([key, cell]) => [key, String(cell ?? "").replaceAll("\r", "")]),
      );
    for (const name of readdirSync(spectrum).filter((file) => file.endsWith(".csv"))) {
      const answer = JSON.parse(
        readFileSync(`${spectrum}/${name.replace(".csv", ".json")}`, "utf8"),
      );
      expect(asText(await rowsOf(`${spectrum}/${name}`)), name).toEqual(asText(answer));
    }
    const cells = async (name: string) =>
      JSON.stringify(
        (await rowsOf(shared(`formats/csvkit/${name}`))).map(Object.values),
      ).toLowerCase();
    for (const name of ["test.xlsx", "test_skip_lines.xlsx"])
      expect(await cells(name)).toBe(await cells("testxlsx_converted.csv"));
  });

  it.each([
    ["penguins_raw.csv", 344, 17],
    ["occupancy-test.txt", 2665, 8],
    ["flags.arff", 194, 26],
    ["enb.arff", 768, 10],
  ])(
    "%s has its known size, and survives each format",
    async (name, rowCount, columnCount) => {
      const read = (await readTable(shared(`data/${name}`))).table;
      expect([read.rowCount, read.columns.length]).toEqual([rowCount, columnCount]);
      for (const extension of ["xlsx", "json", "arff", "dfn"]) {
        await writeTable(path(`copy.${extension}`), read);
        expect(await rowsOf(path(`copy.${extension}`)), extension).toEqual(tableToRows(read));
      }
    },
    60_000,
  );
});

describe("options for writing", () => {
  it.each([";", " ", "|"] as const)("separate values by %j", async (delimiter) => {
    await writeTable(path("chosen.csv"), table, { delimiter });
    const { table: read, detected } = await readTable(path("chosen.csv"), { decimal: "." });
    expect([detected.delimiter, tableToRows(read)]).toEqual([delimiter, tableToRows(table)]);
  });

  it("refuse a separator for another format, and a file that must not be replaced", async () => {
    await expect(writeTable(path("a.json"), table, { delimiter: ";" })).rejects.toThrow(
      /cannot separate/,
    );
    const kept = write("kept.csv", "old");
    await expect(writeTable(kept, table, { overwrite: false })).rejects.toThrow(
      /kept\.csv: The file exists/,
    );
    expect(readFileSync(kept, "utf8")).toBe("old");
  });
});

it.each(FORMAT_NAMES)(
  "every extension of %s is written, and read as that format",
  async (format) => {
    const rows = [
      { a: 1, b: "x" },
      { a: 2.5, b: "y" },
    ];
    for (const extension of FORMATS[format].extensions) {
      const file = path(`listed-${extension}.${extension}`);
      await writeTable(file, tableFromRows(rows));
      const { table: read, detected } = await readTable(file);
      expect([detected.format, tableToRows(read)]).toEqual([format, rows]);
    }
  },
);
