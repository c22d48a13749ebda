import { describe, expect, it } from "vitest";
import { logFormat } from "../../../core/agents/reading/logLine";
import { likelyCondition, likelyTime } from "../../../core/agents/reading/suggestions";
import type { SourceOptions } from "../../../core/agents/reading/textKind";
import { TextReader } from "../../../core/agents/reading/textReader";
import { describeNotice } from "../../../core/base/notices";
import { type Row, tableFromRows, tableToRows } from "../../../core/data/rows";
import { chain, runInMemory } from "../../support/agents";

const NOW = Date.UTC(2026, 2, 5);
const parse = (line: string, ...expected: string[]) =>
  Object.fromEntries(logFormat(expected, () => NOW).parse(line));

function read(file: string, text: string, size: number, options: Partial<SourceOptions> = {}) {
  const reader = new TextReader(file, { read: {}, expected: [], ...options });
  const bytes = new TextEncoder().encode(text);
  const increments = [];
  for (let first = 0; first < bytes.length; first += size)
    increments.push(...reader.push(bytes.subarray(first, first + size)));
  increments.push(...reader.push(new Uint8Array(0), true));
  return {
    kind: reader.kind,
    rows: increments.flatMap(({ table }) => tableToRows(table)),
    warnings: increments.flatMap(({ notices }) => notices.map((each) => describeNotice(each))),
  };
}

const AT = "2026-03-01T10:00:07";
const UTC = `${AT}Z`;
const LINES: [string, string, string | null, string | null, string][] = [
  ["plain", "2026-03-01 10:00:07 ERROR Disk is full", AT, "ERROR", "Disk is full"],
  [
    "Python",
    "2026-03-01 10:00:07,250 - db - WARNING - Slow",
    `${AT}.250`,
    "WARNING",
    "db - WARNING - Slow",
  ],
  ["Python's default", "ERROR:root:No route", null, "ERROR", "root:No route"],
  ["brackets", "[2026-03-01T11:00:07+01:00] [warn] Low, very low", UTC, "WARNING", "Low, very low"],
  ["Go", "2026/03/01 10:00:07 listening, no error", AT, null, "listening, no error"],
  ["pipes", "2026-03-01 10:00:07 | INFO     | Ready", AT, "INFO", "Ready"],
  ["level first", "FATAL 2026-03-01 10:00:07 Out of memory", AT, "FATAL", "Out of memory"],
  [
    "syslog",
    "Mar  1 10:00:07 web sshd[41]: Failed password",
    AT,
    null,
    "web sshd[41]: Failed password",
  ],
  [
    "last year's syslog",
    "Dec 31 23:59:59 web cron: ran",
    "2025-12-31T23:59:59",
    null,
    "web cron: ran",
  ],
  ["date(1)", "Sun Mar  1 10:00:07 UTC 2026: backup done", UTC, null, "backup done"],
  [
    "Apache's errors",
    "[Sun Mar 01 10:00:07 2026] [core:error] No file",
    AT,
    "ERROR",
    "[core:error] No file",
  ],
  ["month first", "03/14/2026 2:00:07 PM Started", "2026-03-14T14:00:07", null, "Started"],
  ["logfmt", 'ts=2026-03-01T10:00:07Z level=error msg="No \\"db\\""', UTC, "ERROR", 'No "db"'],
  ["date(1), abroad", "Sun Mar  1 05:00:07 EST 2026: backup done", UTC, null, "backup done"],
  [
    "PostgreSQL",
    "2026-03-01 11:00:07 CET [81] ERROR:  no table",
    UTC,
    "ERROR",
    "[81] ERROR:  no table",
  ],
  ["Go's time", "2026-03-01 02:00:07 -0800 PST Ready", UTC, null, "Ready"],
  ["a word that is no zone", "2026-03-01 10:00:07 GET /a", AT, null, "GET /a"],
  ["colours", "2026-03-01 10:00:07 \u001b[31mERROR\u001b[0m Red", AT, "ERROR", "Red"],
  ["only a time of day", "10:00:07 INFO Up", null, "INFO", "10:00:07 INFO Up"],
];

describe("a line of a text log", () => {
  it.each(LINES)("is read in the style of %s", (_, line, time, level, message) => {
    expect(read("service.txt", `${line}\n`, 1000).kind).toBe("log");
    // Only the whole column can settle the order of a date.
    const parsed = parse(line);
    if (/^\d+\//.test(String(parsed.time))) parsed.time = read("a.log", line, 1000).rows[0].time;
    expect(parsed).toMatchObject({ time, level, message });
  });

  it("has the order of dates that the whole log shows, or stays text", () => {
    const times = (text: string) => read("a.log", text, 1000).rows.map(({ time }) => time);
    const first = "03/04/2026 10:00:07 INFO a\n";
    expect(times(`${first}03/13/2026 10:00:07 INFO b\n`)[0]).toBe("2026-03-04T10:00:07");
    expect(times(first)).toEqual(["03/04/2026 10:00:07"]);
  });

  it("is read as a web server writes it", () => {
    const line =
      '10.0.0.7 - - [01/Mar/2026:03:00:07 -0700] "GET /a?b=1 HTTP/1.1" 503 17 "-" "curl"';
    expect(read("access", `${line}\n`, 1000).rows).toMatchObject([
      { time: UTC, client: "10.0.0.7", request: "GET /a?b=1 HTTP/1.1", status: 503, bytes: 17 },
    ]);
    expect(parse(line)).not.toHaveProperty("b");
  });

  it("gives its pairs, with durations in milliseconds and sizes in bytes", () => {
    expect(parse('INFO a=1.1s, b=900ms (c=2KiB) d=93% e="x y" id=12ab')).toMatchObject({
      a: 1100,
      b: 900,
      c: 2048,
      d: 93,
      e: "x y",
      id: "12ab",
    });
  });

  it("calls a time without a word of its own the duration", () => {
    const line = "INFO GET /cart in 0.35s (at 7)";
    expect(parse(line, "duration", "in", "at")).toEqual({ ...parse(line), duration: 350 });
  });

  it("gives a number after a word only when it is asked for", () => {
    const line = "INFO took 1.5 s, load: 0.9, usage at 93%, from 10.0.0.7, port 22.";
    expect(parse(line, "took", "load", "usage", "from")).toEqual({
      ...parse(line),
      took: 1500,
      load: 0.9,
      usage: 93,
    });
    expect(Object.keys(parse(line))).toEqual(["time", "level", "message"]);
  });
});

describe.each([1, 7, 1000])("text that arrives %i bytes at a time", (size) => {
  it("is a log whose fields begin with the first line that has them", () => {
    const text = `${AT} INFO Café\r\n\n${AT} ERROR Failed code=7\n  at main()\n${AT} INFO n=2`;
    expect(read("app.log", text, size, { expected: ["n"] })).toEqual({
      kind: "log",
      rows: [
        { time: AT, level: "INFO", message: "Café", n: null },
        { time: AT, level: "ERROR", message: "Failed code=7", code: 7, n: null },
        { time: AT, level: null, message: "at main()", code: null, n: null },
        { time: AT, level: "INFO", message: "n=2", code: null, n: 2 },
      ],
      warnings: [],
    });
  });

  it("is JSON Lines, of which a bad one costs only itself", () => {
    const text = '\uFEFF{"n":1}\nBye\n{"n":\n{"n":"many"}\n{"n":2,"to":{"__proto__":true}}\n';
    const { rows, warnings } = read("app.log", text, size, {
      read: { columns: [{ name: "n", type: "number" }] },
    });
    expect(rows).toEqual([{ n: 1 }, { n: 2, "to.__proto__": "true" }]);
    expect(warnings.map((warning) => /line (\d)/.exec(warning)?.[1])).toEqual(["2", "3", "4"]);
  });

  it.each([
    ["a header", `at,level,n\n${AT},ERROR,1\n${AT},INFO,2\n`],
    ["a header and spaces", `at level n\n${AT} ERROR 1\n${AT} INFO 2\n`],
    ["a title", "Boiler log\nheat,load\n1.5,4\n2.5,5\n"],
    ["no header", `${AT},ERROR,1\n${AT},INFO,2\n`],
    ["only numbers", "2026-03-01 10:00:07 1.5 4\n2026-03-01 10:00:08 2.5 5\n"],
  ])("is still columns with %s", (_, text) => {
    expect(read("app.log", text, size).kind).toBe("delimited");
  });

  it("is a log after a banner, or without any times", () => {
    expect(read("app.log", `Acme server\n${AT} Up\n${AT} Down again\n`, size).kind).toBe("log");
    expect(read("app.log", "Up\nThe disk is full\nGoing down\n", size).kind).toBe("log");
  });
});

it("reads a file as it is told to, or as an agent's fields imply", () => {
  const text = `${AT} pump 1\n${AT} pump 2\n`;
  const choices = [{}, { log: false }, { expected: ["column3"] }, { read: { delimiter: " " } }];
  const kinds = choices.map((options) => read("a.txt", text, 1000, options).kind);
  expect(kinds).toEqual(["log", "delimited", "delimited", "delimited"]);
  expect(read("a.csv", "a,b\n", 1000, { log: true }).rows[0].message).toBe("a,b");
});

it("says when no line has a field that is needed", () => {
  const options = { expected: ["latncy"] };
  expect(read("a.log", "INFO latency=1\n".repeat(50), 30, options).warnings).toEqual([
    'a.log: No line so far has the field "latncy". Did you mean "latency"?',
  ]);
  expect(() => read("a.jsonl", '{"latency":1}\n', 30, options)).toThrow("No line has the field");
});

describe("a condition", () => {
  const table = tableFromRows([
    { n: 1, text: "Error" },
    { n: 5, text: "an error here" },
    { n: null, text: null },
    { n: 9, text: "FATAL" },
  ]);
  const run = (value: string, compare: string, to: unknown) => {
    const nodes = {
      data: { type: "source", file: "table" },
      test: { type: "condition", value, compare, to },
      out: { type: "output", when: "test" },
    };
    return runInMemory({ nodes, links: chain("data", "test", "out") }, { table });
  };

  it.each([
    ["n", "GT", 5, [3]],
    ["n", "GE", "5", [1, 3]],
    ["n", "LT", 5, [0]],
    ["n", "LE", 5, [0, 1]],
    ["n", "EQ", "1.0|9", [0, 3]],
    ["n", "NE", 5, [0, 3]],
    ["text", "EQ", "error | fatal", [0, 3]],
    ["text", "NE", "error", [1, 3]],
    ["text", "CONTAINS", "ERROR|", [0, 1]],
    ["text", "CONTAINS", ".*", []],
  ])("%s %s %s holds in rows %j", async (value, compare, to, rows) => {
    expect((await run(value, compare, to)).rows).toEqual(rows);
  });

  it("needs something to compare with", async () => {
    await expect(run("n", "GT", " ")).rejects.toThrow('The node "test": Say what');
    await expect(run("n", "GT", "high")).rejects.toThrow('"high" is not a number');
  });
});

it.each<[Row[], string]>([
  [[{ n: 3, level: "info" }], "level EQ ERROR|CRITICAL|FATAL"],
  [[{ level: null, message: "GET", status: 200 }], "status GE 500"],
  [[{ level: null, message: "Up" }], "message CONTAINS error|fail"],
  [
    [
      { id: 1, level: 7 },
      { id: 2, level: 4 },
    ],
    "level GT 7",
  ],
])("suggests a first condition for %j", (rows, expected) => {
  const { value, compare, to } = likelyCondition(tableFromRows(rows).columns, rows);
  expect(`${value} ${compare} ${to}`).toBe(expected);
});

it("suggests only a time that every row has", () => {
  const rows = [
    { end: null, start: AT },
    { end: AT, start: AT },
  ];
  expect(likelyTime(tableFromRows(rows).columns, rows)).toBe("start");
});

describe("following equals replay", () => {
  const valuesOf = (name: string, ...given: Parameters<typeof read>) =>
    read(...given).rows.map((row) => row[name]);

  it.each([1, 9, 1000])("keeps the digits of identifiers that come %i bytes at a time", (size) => {
    const ids = ["10001", "10002", "00123", "12345678901234567891"];
    for (const last of [2, 3]) {
      const some = [ids[0], ids[1], ids[last]];
      const files = {
        "ids.csv": `id,n\n${some.map((id) => `${id},1\n`).join("")}`,
        "ids.log": some.map((id) => `2026-03-01 10:00:07 INFO paid id=${id}\n`).join(""),
        "ids.jsonl": some.map((id) => `{"id": ${id[0] === "0" ? `"${id}"` : id}}\n`).join(""),
      };
      for (const [file, text] of Object.entries(files))
        expect(valuesOf("id", file, text, size).map(String)).toEqual(some);
    }
  });

  it.each([1, 1000])("keeps the order of dates that come %i bytes at a time", (size) => {
    const text = "day,n\n01/13/2026,1\n01/14/2026,2\n02/01/2026,3\n14/02/2026,4\n";
    const days = valuesOf("day", "days.csv", text, size, {
      read: { needed: ["day"], columns: [{ name: "day", type: "date" }] },
    });
    expect(days).toEqual(["2026-01-13", "2026-01-14", "2026-02-01"]);
  });

  it.each([
    ["ERROR zoom level=3 failed", "ERROR"],
    ["INFO set level=error for db", "INFO"],
    ["tank level=3", null],
    ["level=warn slow", "WARNING"],
  ])("finds the level of %s", (text, level) => {
    expect(parse(`2026-03-01 10:00:07 ${text}`).level).toBe(level);
  });

  it.each([
    ["n,note\n1,a\n2,b\n", "3,note\n4,n\n", ["note", "n"]],
    ["user,note\nann,a\nbob,b\n", "user,c\ncy,note\n", ["c", "note"]],
    ["n,note\n", "3,c\n", ["c"]],
  ])("takes no value for a header after %j", (first, second, notes) => {
    const reader = new TextReader("live.csv", { read: {}, expected: ["note"] });
    reader.push(Buffer.from(first));
    reader.finish(Buffer.alloc(0));
    reader.restart();
    const rows = reader.push(Buffer.from(second)).flatMap(({ table }) => tableToRows(table));
    expect(rows.map(({ note }) => note)).toEqual(notes);
  });

  it("gives the first row of words below a header at once", () => {
    const reader = new TextReader("live.csv", { read: { needed: [] }, expected: ["level"] });
    const pieces = ["level,message\n", "ERROR,disk\n"].flatMap((text) =>
      reader.push(Buffer.from(text)),
    );
    expect(pieces.flatMap(({ table }) => tableToRows(table))).toEqual([
      { level: "ERROR", message: "disk" },
    ]);
  });
});
