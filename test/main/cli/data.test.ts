import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { write, path } = scratchFolder();
const file = write(
  "room.csv",
  "at,co2,room\n2024-01-01 10:00,1,a\n2024-01-01 10:01,5,a\n2024-01-01 10:02,6,\n2024-01-01 10:03,,b\n",
);
const analyze = ["analyze", file, "--value", "co2", "--test", "value", "--threshold", "4"];

it("describe gives each column's statistics", () => {
  expect(reckonJson(["describe", file])).toMatchObject({
    rows: 4,
    warnings: [],
    columns: [
      { name: "at", type: "date", min: "2024-01-01T10:00:00", mean: "2024-01-01T10:01:30" },
      {
        type: "integer",
        kind: "discrete",
        missing: 1,
        distinct: 3,
        min: 1,
        max: 6,
        mean: 4,
        std: Math.sqrt(7),
      },
      { type: "text", kind: "categorical", missing: 1, distinct: 2, mean: null },
    ],
  });
});

it("convert writes the extension's format, and obeys the reading flags", () => {
  expect(
    reckonJson(["convert", file, path("room.arff"), "--type", "co2=text", "--missing", "a"]).rows,
  ).toBe(4);
  expect(reckonJson(["convert", path("room.arff"), "-"])[0]).toEqual({
    at: "2024-01-01T10:00:00",
    co2: "1",
    room: null,
  });
});

it("convert cleans as its warnings suggest", () => {
  const sizes = ["1", "2", "3", "4", "5", "6", "big", "tiny", "huge", "so-so"];
  const lines = ["name,size", ...sizes.map((size) => `a,${size}`), "Total,21"];
  const messy = write("messy.csv", lines.join("\n"));
  const { stderr } = reckon(["describe", messy]);
  expect(stderr).toMatch(/--no-skip-totals[^]*--coerce size=number/);
  const rows = reckonJson(["convert", messy, "-", "--skip-totals", "--coerce", "size=number"]);
  expect(rows).toEqual(
    [1, 2, 3, 4, 5, 6, null, null, null, null].map((size) => ({ name: "a", size })),
  );
});

it("convert merges the ways of saying yes and no when it is told to", () => {
  const answers = write("answers.csv", "paid\nY\nYes\nYes\nNo\nn\nNo");
  expect(reckon(["describe", answers]).stderr).toContain("--merge-yes-no");
  const rows = reckonJson(["convert", answers, "-", "--merge-yes-no"]);
  expect(rows).toEqual(["Yes", "Yes", "Yes", "No", "No", "No"].map((paid) => ({ paid })));
});

it("convert to .dfn leaves an unrelated .dat alone", () => {
  const log = write("log.dat", "a,b\n1,2\n");
  expect(reckon(["convert", log, path("log.dfn")])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("would also replace"),
  });
  expect(readFileSync(log, "utf8")).toBe("a,b\n1,2\n");
});

it("analyze explains a word among the times, and a window in seconds", () => {
  const restarted = write("restarted.csv", "at,co2\n2024-01-01,1\nrestart,2\n2024-01-03,3\n");
  const flags = [...analyze.slice(2), "--time", "at", "--window", "15"];
  expect(reckon(["analyze", restarted, ...flags]).stderr).toContain("--missing restart");
  expect(reckon(["analyze", file, ...flags]).stdout).toContain("15m would be minutes");
});

it("analyze joins days and times from two columns, and warns if they are not joined", () => {
  const log = write(
    "split.csv",
    "day;clock;co2\n30.01.2024;23:58;1\n30.01.2024;23:59;5\n31.01.2024;0:00;6\n31.01.2024;9:00;7\n",
  );
  const flags = ["analyze", log, ...analyze.slice(2), "--time", "day", "--window", "1m"];
  expect(reckonJson(flags).warnings).toEqual([expect.stringContaining("--time-of-day clock")]);
  expect(reckonJson([...flags, "--time-of-day", "clock"])).toEqual({
    indices: [1, 2],
    notices: [],
    warnings: [],
  });
  expect(reckon([...flags, "--time-of-day", "co2"]).stderr).toContain("holds no times of day");
});

it("analyze finds windows on dates", () => {
  expect(reckonJson([...analyze, "--time", "at", "--window", "1m"]).indices).toEqual([1, 2]);
  expect(reckonJson([...analyze, "--window", "2", "--ends"]).indices).toEqual([2]);
});

it("tells faulty input from wrong usage", () => {
  expect(reckon([...analyze, "--window", "soon"]).status).toBe(2);
  expect(reckon(["describe", file, "--type", "co3=text"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "co2"?'),
  });
});

it("describe of a file large enough for a second thread counts every row, also on a second pass", () => {
  const rows = Array.from(
    { length: 100_000 },
    (_, row) => `${row},${row % 7},${"x".repeat(200)}${row % 3}\n`,
  );
  const large = write("large.csv", `n,late,text\n${rows.join("")}100000,oops,\n`);
  expect(reckonJson(["describe", large]).columns).toMatchObject([
    { distinct: 100_001, mean: 50_000, max: 100_000 },
    { type: "text", distinct: 8 },
    { distinct: 3, missing: 1 },
  ]);
}, 60_000);
