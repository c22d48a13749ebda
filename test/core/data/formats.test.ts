import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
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
      ["instant", `2024-03-0${1 + (at % 9)}T00:00:00Z`],
      ["n", at % 2 ? null : at],
    ]),
  ),
  {},
]);

describe.each([
  "csv",
  "tsv",
  "xlsx",
  "json",
  "jsonl",
  "parquet",
  "arrow",
  "arff",
  "dfn",
  "csv.gz",
  "dat.gz",
  "parquet.gz",
])("%s", (extension) => {
  it("survives a write and a read", async () => {
    await writeTable(path(`t.${extension}`), table);
    expect(await rowsOf(path(`t.${extension}`))).toEqual(tableToRows(table));
  });
});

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

it.each(["parquet", "arrow"])("%s that is cut short is refused", async (extension) => {
  await writeTable(path(`whole.${extension}`), table);
  const whole = readFileSync(path(`whole.${extension}`));
  for (const end of [12, whole.length >> 1, whole.length - 3]) {
    const cut = write(`cut.${extension}`, whole.subarray(0, end));
    await expect(readTable(cut)).rejects.toThrow(/cut\.\w+: The \w+ file cannot be read/);
  }
});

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

it.each([
  "ignore id\ncontinuous ignore\ncontinuous x\npredicted y",
  "id ignore\nignore continuous\nx continuous\ny predicted",
  "id discrete ignore\nIgnore continuous input\nx continuous input\ny predicted output",
])("`ignore` and `predicted` work as types, and `ignore` as a name: %j", async (text) => {
  write("q.dat", "1 0.5 1.5 a\n2 0.7 2.5 b\n");
  const { columns } = (await readTable(write("q.dfn", text))).table;
  expect(columns.map(({ name, role }) => `${name.toLowerCase()} ${role}`)).toEqual([
    "id ignore",
    "ignore ignore",
    "x input",
    "y output",
  ]);
});

// The answers are those of Java 17's SimpleDateFormat, which Weka uses.
it.each([
  ["yyyy-DDD", "2024-045", "2024-02-14"],
  ["YYYY-ww-u", "2024-10-3", "2024-03-06"],
  ["yyyy-ww EEE", "2021-02 Mon", "2021-01-04"],
  ["d MMM yyyy", "5 January 2024", "2024-01-05"],
  ["EEEE, MMMM d, yyyy", "Fri, Jan 5, 2024", "2024-01-05"],
  ["yyyyMMddHHmmss", "20240105170809", "2024-01-05T17:08:09"],
  ["dd/MM/yy", "05/01/65", "1965-01-05"],
  ["d/M/y", "5/1/2024", "2024-01-05"],
  ["yyyy-MM-dd hh:mm a", "2024-01-05 12:30 AM", "2024-01-05T00:30:00"],
  ["yyyy-MM-dd HH:mm a", "2024-01-05 14:30 PM", "2024-01-05T14:30:00"],
  ["yyyy-MM-dd kk:mm", "2024-01-05 24:30", "2024-01-05T00:30:00"],
  ["yyyy-MM-dd K:mm a", "2024-01-05 0:30 PM", "2024-01-05T12:30:00"],
  ["HH:mm:ss.S", "10:00:05.7", "1970-01-01T10:00:05.007"],
  ["yyyy-MM", "2024-03", "2024-03-01"],
  ["EEE MMM dd HH:mm:ss z yyyy", "Fri Jan 05 10:00:00 GMT+05:30 2024", "2024-01-05T04:30:00Z"],
  ["dd.MM.yyyy HH:mmXXX", "05.01.2024 10:00-03:00", "2024-01-05T13:00:00Z"],
])("ARFF's pattern %s reads %s", async (pattern, text, iso) => {
  const file = write("d.arff", `@relation d\n@attribute d date "${pattern}"\n@data\n"${text}"\n`);
  expect((await rowsOf(file))[0].d).toBe(iso);
});

it("ARFF refuses a date's letter that it cannot read, on its line", async () => {
  const file = write("w.arff", '@relation d\n@attribute d date "yyyy-MM-W"\n@data\n2024-01-2\n');
  await expect(readTable(file)).rejects.toThrow(/line 2: .*letter "W"/);
});

describe("a zip file", () => {
  const zip = (files: Record<string, string | Uint8Array>) =>
    write(
      "t.zip",
      zipSync(
        Object.fromEntries(
          Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]),
        ),
      ),
    );

  it("gives its one table, whatever notes come with it", async () => {
    const files = { "d/t.csv": "a,b\n1,2\n", "__MACOSX/d/._t.csv": "\0", "README.txt": "Hello" };
    const { table: read, notices } = await readTable(zip(files));
    expect(tableToRows(read)).toEqual([{ a: 1, b: 2 }]);
    expect(notices).toMatchObject([
      { message: expect.stringContaining('also holds "README.txt"') },
    ]);
    expect(await rowsOf(zip({ "p.dfn": "continuous x", "p.dat": "1.5\n" }))).toEqual([{ x: 1.5 }]);
  });

  it.each(["xlsx", "parquet"])("may hold a .%s", async (extension) => {
    await writeTable(path(`inner.${extension}`), table);
    const file = zip({ [`t.${extension}`]: readFileSync(path(`inner.${extension}`)) });
    expect(await rowsOf(file)).toEqual(tableToRows(table));
  });

  it("is refused with two tables, another zip, or a changed byte", async () => {
    const two = zip({ "a.csv": "a\n1", "b.csv": "b\n2" });
    await expect(readTable(two)).rejects.toThrow(/more than one file: "a.csv", "b.csv"/);
    await expect(readTable(zip({ "t.zip": readFileSync(two) }))).rejects.toThrow(/within another/);
    const stored = Buffer.from(zipSync({ "a.csv": Buffer.from("a\n1234\n") }, { level: 0 }));
    stored.write("9", stored.indexOf("1234"));
    await expect(readTable(write("bad.zip", stored))).rejects.toThrow(/damaged/);
  });

  it("that is OpenDocument, like an old workbook, says how to save it", async () => {
    const old = write("t.xls", Buffer.from("d0cf11e0a1b11ae1", "hex"));
    for (const file of [old, zip({ "META-INF/manifest.xml": "", "content.xml": "" })])
      await expect(readTable(file)).rejects.toThrow(/Save As, and save it as .xlsx/);
  });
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
      for (const extension of ["xlsx", "json", "arff", "dfn", "parquet", "arrow"]) {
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

  it("mark CSV for Excel", async () => {
    await writeTable(path("excel.csv"), tableFromRows([{ é: 1 }]), { bom: true });
    expect(readFileSync(path("excel.csv"), "hex")).toBe("efbbbfc3a90a310a");
    await expect(writeTable(path("a.json"), table, { bom: true })).rejects.toThrow(/delimited/);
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
