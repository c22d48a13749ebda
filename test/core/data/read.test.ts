import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cellsOf, infoOf } from "../../../core/data/columns";
import { conformColumn } from "../../../core/data/conform";
import { GrowingReader } from "../../../core/data/formats/delimited/growingReader";
import { optionsToMatch, type ReadOptions, withChoice } from "../../../core/data/read/options";
import { readOptionsSchema } from "../../../core/data/read/optionsSchema";
import { sourceOfBytes, sourceOfText } from "../../../core/data/read/source";
import { placeOfRow, tableToRows } from "../../../core/data/rows";
import { importTable, importText, previewSource } from "../../../core/usecases/importTable";

const read = (text: string, options?: ReadOptions, name = "t.csv") =>
  importText(text, name, options);
const rows = async (...args: Parameters<typeof read>) => tableToRows((await read(...args)).table);
const numbered = (count: number, line: (row: number) => string) =>
  Array.from({ length: count }, (_, row) => `${line(row)}\n`).join("");

describe("a file as people save it", () => {
  const clean = "town,day,sum\nKöln,2024-01-31,1200.5\nBad Ems,2024-02-01,-3\nUlm,2024-02-02,\n";
  const expected = [
    { town: "Köln", day: "2024-01-31", sum: 1200.5 },
    { town: "Bad Ems", day: "2024-02-01", sum: -3 },
    { town: "Ulm", day: "2024-02-02", sum: null },
  ];

  it.each(
    Object.entries({
      clean,
      "dashes for units": clean.replace("\n", "\n,,-\n"),
      "old Mac line ends": clean.replaceAll("\n", "\r"),
      "a sep= line": `sep=|\r\n${clean.replaceAll(",", "|")}`,
      "titles and notes": `Sales by town\nExported:,today\n\n${clean}\nSource: our books, 2024\n`,
      "a row of group names": `Where,When,When\n${clean}`,
      "a row of units": clean.replace("sum\n", "sum\n,,(EUR)\n"),
      "a row of one unit": clean.replace("sum\n", "sum\n,,EUR\n"),
      "a ruled line": clean.replace("sum\n", "sum\n---,---,---\n"),
      "full-width digits": clean.replace("1200.5", "１２００．５"),
      "empty rows and columns": clean.replaceAll("\n", ",,\n,,,,\n"),
      "spaces around values": clean.replaceAll(",", " , "),
      "quotes everywhere": clean.replace(/[^,\n]+/g, '"$&"'),
      German:
        "town;day;sum\nKöln;31.01.2024;1.200,50 €\nBad Ems;01.02.2024;-3,00 €\nUlm;02.02.2024;#N/A",
      American:
        'town,day,sum\nKöln,1/31/24,"$1,200.50"\nBad Ems,2/1/24,($3.00)\nUlm,"Feb 2, 2024",N/A',
      "runs of spaces":
        'town   day   sum\nKöln  2024-01-31  1.2005e3\n "Bad Ems" 2024-02-01 -3 \nUlm 2024-02-02 ?',
      "JSON by column":
        '{"town":["Köln","Bad Ems","Ulm"],"day":["2024-01-31","2024-02-01","2024-02-02"],"sum":[1200.5,-3,NaN]}',
      "JSON in a wrapper": JSON.stringify({ count: 3, rows: expected }),
      "sparse ARFF":
        "% c\n@RELATION r\n@Attribute 'town' {Köln,\n'Bad Ems', Ulm}\n@attribute day DATE \"MM/dd/yyyy\"\n@attribute sum REAL\n@DATA\n{1 01/31/2024, 2 1200.5}\n'Bad Ems',02/01/2024,-3 % c\n{0 Ulm,1 02/02/2024,2 ?}",
    }),
  )("gives the same table: %s", async (_, text) => {
    expect(await rows(text, {}, "t.txt")).toEqual(expected);
  });

  it.each([
    Buffer.from(`\ufeff${clean}`),
    Buffer.from(clean, "latin1"),
    Buffer.from(clean, "utf16le"),
    Buffer.from(`\ufeff${clean}`, "utf16le").swap16(),
  ])("gives the same table in encoding %#", async (bytes) => {
    expect(tableToRows((await importTable(sourceOfBytes("t.csv", bytes))).table)).toEqual(expected);
  });
});

describe("values", () => {
  it.each([
    [
      ["12%", "1.1 %"],
      [0.12, 0.011],
    ],
    [
      ["1,234", "5"],
      [1234, 5],
    ],
    [
      ["1,234", "1,5"],
      [1.234, 1.5],
    ],
    [
      ["1 234,5", "7-"],
      [1234.5, -7],
    ],
    [
      ["00123", "5"],
      ["00123", "5"],
    ],
    [
      ["9007199254740993", "1.50"],
      ["9007199254740993", "1.50"],
    ],
    [
      ["DE", "NA", "?"],
      ["DE", "NA", null],
    ],
    [
      ["male", "NA"],
      ["male", null],
    ],
    [
      ["01/02/2024", "13/2/2024 1:05 PM"],
      ["2024-02-01T00:00:00", "2024-02-13T13:05:00"],
    ],
    [
      ["3,-", "€ 1.200,–", "4,-- €", "2,5-"],
      [3, 1200, 4, -2.5],
    ],
    [
      ["12.-", "CHF 1'200.–"],
      [12, 1200],
    ],
    [
      ["3. März 2024", "15. Okt. 2024", "1er août 2024", "2 de enero de 2024", "5-mrt-24"],
      ["2024-03-03", "2024-10-15", "2024-08-01", "2024-01-02", "2024-03-05"],
    ],
    [["1 jui 2024"], ["1 jui 2024"]],
    [["13.2.24 8:05"], ["2024-02-13T08:05:00"]],
    [["2024-01-01T00:30+01:00"], ["2023-12-31T23:30:00Z"]],
    [
      ["2023-02-30", "1.2.10"],
      ["2023-02-30", "1.2.10"],
    ],
  ])("%j are read as %j", async (written, cells) => {
    const { table } = await read(
      `k\tv\n${written.map((text, at) => `k${at}\t${text}`).join("\n")}`,
    );
    expect(cellsOf(table.columns[1])).toEqual(cells);
  });

  it("are exactly the nearest doubles", async () => {
    const digits = fc.tuple(
      fc.integer({ min: 0, max: 99_999 }),
      fc.stringMatching(/^\d{12,24}$/),
      fc.constantFrom("", "e-3", "E+9"),
    );
    const texts = [
      ...fc.sample(digits, { seed: 1, numRuns: 5000 }).map(([a, b, c]) => `${a}.${b}${c}`),
      ...fc
        .sample(fc.double({ noNaN: true, min: -1e15, max: 1e15 }), { seed: 1, numRuns: 5000 })
        .map(String),
    ];
    expect(cellsOf((await read(`x\n${texts.join("\n")}`)).table.columns[0])).toEqual(
      texts.map(Number),
    );
  });

  it("are typed by the whole column, across blocks", async () => {
    const text = `a;b;c\n${numbered(60_000, () => "1.50;1,250;01/02/2024")}oops;2.5;01/13/2024\n`;
    const { table, notices } = await read(text);
    expect(tableToRows(table)[0]).toEqual({ a: "1.50", b: 1250, c: "2024-01-02" });
    expect(table.columns[0].strayWords).toEqual(["oops"]);
    expect(notices).toMatchObject([{ code: "stray-words", place: { line: 60_002 } }]);
    expect((await previewSource(sourceOfText(text), {}, 5)).isComplete).toBe(false);
  });
});

describe("headers", () => {
  it.each([
    ["a,a,,a_2\n1,2,3,4", ["a", "a_3", "column3", "a_2"]],
    ["1,2\n3,4", ["column1", "column2"]],
    ["land,2019,2020\nA,1,2\nB,3,4", ["land", "2019", "2020"]],
    ['"x","y"\n"1",5,6\n"2",7,8', ["column1", "x", "y"]],
    ["name,2020\nA,5\nB,6", ["name", "2020"]],
    ["Title\n\nx\n1\n2", ["x"]],
    ["price\n1,5\n2,5", ["price"]],
    ["full name\nAnn Lee\nBo Ek", ["full name"]],
    ["# id,x\n1,2", ["# id", "x"]],
  ])("of %j are %j", async (text, names) => {
    expect((await read(text)).table.columns.map(({ name }) => name)).toEqual(names);
  });
});

describe("notices", () => {
  it.each([
    ["a,b\n1,2\n3,4,5\n6,7", /^t.csv, line 3: 3 fields where the header has 2/],
    ["a,b\n1,2,3,4\n5,6,7,8", /line 2: 4 fields/],
    ['a,b\n"x\ny",2\n"z,3\n4,5', /line 4: A quote is opened/],
    ['[{"a":1},\n{"a":}]', /line 2: This is not valid JSON/],
    ["@relation r\n@attribute a {x}\n@data\ny", /line 4: "y" in "a"/],
    ["", /no data/],
  ])("in %j are errors with a place", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it.each([
    ["date-order", "d\n01/02/2024", "01/02/2024", "2024-02-01"],
    ["decimal-mark", "x;y\n1,234;1", 1.234, 1234],
    ["stray-words", `x\nlow\n${numbered(30, String)}`, "low", null],
    ["numeric-dates", "day\n45322", 45322, "2024-01-31"],
    ["numeric-dates", "stamp\n1706659260", 1706659260, "2024-01-31T00:01:00"],
    ["similar-categories", "c\nRed\nred\nred", "Red", "red"],
    ["similar-categories", "c\nY\nYes\nYes\nyes\nNo\nN", "Y", "Yes"],
    ["similar-categories", "c\nFALSE\nno\nno\nyes", "FALSE", "no"],
  ])("offer a choice that settles them: %s", async (code, text, before, after) => {
    const first = await read(text);
    expect(first.notices.map((notice) => notice.code)).toEqual([code]);
    const second = await read(
      text,
      readOptionsSchema.parse(withChoice({}, first.notices[0].remedies[0].options!)),
    );
    expect([first, second].map(({ table }) => cellsOf(table.columns[0])[0])).toEqual([
      before,
      after,
    ]);
    expect(second.notices).toEqual([]);
  });

  it("leave Y and N alone among other codes", async () => {
    const { table, notices } = await read("c\nN\nNo\nS\nY", { mergeYesNo: true });
    expect([cellsOf(table.columns[0]), notices]).toEqual([["N", "No", "S", "Y"], []]);
  });

  it.each([
    ["totals", "Total,9", ["a", "b", "c"]],
    ["skipped-lines", "Source: the yard", ["a", "b", "c", "Source: the yard"]],
  ])("about the end have a choice that holds for a longer file: %s", async (code, end, names) => {
    const { notices } = await read(`name,n\na,1\nb,2\n${end}`);
    const { options } = notices.find((notice) => notice.code === code)!.remedies[0];
    const longer = await rows(`name,n\na,1\nb,2\nc,3\n${end}`, readOptionsSchema.parse(options));
    expect(longer.map(({ name }) => name)).toEqual(names);
  });

  it("name the lines after a chosen last line", async () => {
    const { table, notices } = await read("n,m\n1,1\n2,2\n3,3\n\n4,4\n", { lastLine: 3 });
    expect([table.rowCount, notices.map(({ message }) => message)]).toEqual([
      2,
      [expect.stringContaining("lines 4, 6")],
    ]);
  });

  it("name the lines of short and skipped rows", async () => {
    const { table, notices } = await read('a,b,c\n1,"x\ny",3\n\n4,z\n7,w,9');
    expect(notices.map(({ place }) => place.line)).toEqual([5, 4]);
    expect(placeOfRow(table, 2)).toEqual({ file: "t.csv", line: 6, row: 2 });
  });
});

it("a column's preparation carries over to another file", async () => {
  const { table } = await read("c,x\nRed,1\nred,-999\nred,2\n007,3", {
    mergeCase: true,
    missing: ["-999"],
  });
  const infos = table.columns.map(infoOf);
  const other = (await read("x,c\n-999.0,RED\n4,007", optionsToMatch(infos))).table;
  expect(
    infos.map((info) => cellsOf(conformColumn(other, { ...info, categories: ["red"] }))),
  ).toEqual([
    ["red", "007"],
    [null, 4],
  ]);
});

it("a growing file gives the same rows however it is cut", () => {
  const bytes = Buffer.from('t;who\r\n1,5;"Zoë\nB"\r\n2;007\r\nbad;x\r\n4;y;z\r\n5;é\r\n');
  for (const size of [1, 2, 3, 7]) {
    const reader = new GrowingReader("log.csv");
    const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      reader.push(bytes.subarray(at * size, (at + 1) * size)),
    );
    expect(pieces.flatMap(({ table }) => tableToRows(table))).toEqual([
      { t: 1.5, who: "Zoë\nB" },
      { t: 2, who: "007" },
      { t: 5, who: "é" },
    ]);
    expect(pieces.flatMap(({ notices }) => notices).map(({ place }) => place.line)).toEqual([5, 6]);
  }
});

it("an encoding that shows only in the header is reported", async () => {
  const readLog = (name: string) =>
    importTable(sourceOfBytes("t.csv", Buffer.from(`t;${name}\r\n1;2\r\n`, "latin1")));
  expect(await readLog("°C")).toMatchObject({
    detected: { encoding: "windows-1252" },
    notices: [{ code: "encoding", message: expect.stringContaining('windows-1252: "°C"') }],
  });
  expect((await readLog("\xc4\xe0\xf2\xe0")).notices).toMatchObject([{ code: "encoding" }]);
});

it.each([
  ["2024-01-31T23:00:00Z", true],
  ["2024-01-31 23:00+01:00", true],
  ["31.01.2024 23:00 UTC", true],
  ["2024-01-31T23:00:00", undefined],
  ["2024-01-31", undefined],
])("a column remembers whether %s has a zone", async (date, zoned) => {
  const [column] = (await read(`at,n\n${date},1`)).table.columns;
  expect([column.type, column.zoned]).toEqual(["date", zoned]);
});

it.each([
  ["yyyy-MM-dd'T'HH:mm:ssXXX", "2024-02-01T00:00:00+01:00", true],
  ["Z dd/MM/yyyy HH:mm", "+0100 01/02/2024 00:00", true],
  ["yyyy-MM-dd'T'HH:mm:ss'Z'", "2024-01-31T23:00:00Z", true],
  ["HH:mm dd-MM-yyyy", "23:00 31-01-2024", undefined],
])(
  "an ARFF column of the pattern %s remembers whether it has a zone",
  async (form, date, zoned) => {
    const text = `@relation r\n@attribute at date "${form}"\n@data\n"${date}"\n`;
    const [column] = (await read(text, {}, "t.arff")).table.columns;
    expect([cellsOf(column), column.zoned]).toEqual([
      [`2024-01-31T23:00:00${zoned ? "Z" : ""}`],
      zoned,
    ]);
  },
);

describe("phone numbers and IP addresses", () => {
  it.each([
    [["+4930123456", "+14155550123", "4930123457"]],
    [["+49 301 234 567", "+33 123 456 789"]],
    [["192.168.100.200", "172.217.160.110"]],
    [["192.168.100.200", "172.217.160.110", "10.0.0.1"]],
  ])("%j stay text, and tell nothing of the decimal mark", async (codes) => {
    const { table, notices } = await read(`who,x\n${codes.join(",1.234\n")},1.234\n`);
    expect(tableToRows(table)).toEqual(codes.map((who) => ({ who, x: 1.234 })));
    expect(notices).toEqual([]);
  });

  it.each([
    ["+1200000000 -35 +7", [1200000000, -35, 7]],
    ["+1500000 +2500000", [1500000, 2500000]],
    ["1.200.100.200 3.999.000 12.500.000.000", [1200100200, 3999000, 12500000000]],
  ])("are not seen in %s", async (cells, numbers) => {
    const { table } = await read(`n;m\n${cells.replaceAll(" ", ";1\n")};1\n`);
    expect(cellsOf(table.columns[0])).toEqual(numbers);
  });
});
