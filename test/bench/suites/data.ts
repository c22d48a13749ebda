import assert from "node:assert/strict";
import { closeSync, existsSync, openSync, renameSync, writeSync } from "node:fs";
import type { WindowTest } from "../../../core/analytics/judges";
import { findWindows } from "../../../core/analytics/windows";
import { Random } from "../../../core/base/random";
import type { Description } from "../../../core/usecases";
import { NODE, RECKON } from "../../support/cli";
import { lacks, PYTHON } from "../../support/peers";
import { benchPath, bestSeconds, type Figure, timeProcess } from "../harness";

const POLARS = `import json, sys, polars
table = polars.read_csv(sys.argv[1], try_parse_dates=sys.argv[2] == "dates")
print(json.dumps(table.describe().to_dict(as_series=False), default=str))`;
const COLOURS = ["red", "green", "blue", "amber", "violet"];

const colour = (random: Random) => COLOURS[random.below(COLOURS.length)];
const instant = (random: Random) => new Date(1.5e12 + 1000 * random.below(2e8)).toISOString();
const letters = (random: Random) => random.next().toString(36).slice(2, 11);

const SHAPES = {
  rounded: (random: Random, row: number) => [
    row,
    ...[2, 3, 4, 6].map((places) => random.between(-100, 1000).toFixed(places)),
    random.below(100),
    colour(random),
    `town ${random.below(500)}`,
    random.next() < 0.05 ? "" : random.next().toFixed(3),
  ],
  "full-precision": (random: Random) => [
    ...[1, 10, 100, 1000].map((size) => random.between(-size, size)),
    random.below(1000),
    colour(random),
  ],
  categories: (random: Random) => [
    colour(random),
    `town ${random.below(500)}`,
    `product ${random.below(5000)}`,
    `SKU-${random.below(50_000)}`,
    random.next() < 0.5 ? "yes" : "no",
    random.below(10),
  ],
  dates: (random: Random) => [
    instant(random).slice(0, 10),
    instant(random).slice(0, 19),
    instant(random).slice(0, 19).replace("T", " "),
    random.between(0, 100).toFixed(2),
  ],
  quoted: (random: Random, row: number) => [
    `"${row}"`,
    `"${colour(random)}, ${colour(random)}"`,
    `"said ""${random.below(300)}"" twice"`,
    random.next() < 0.05 ? `"two\nlines ${random.below(50)}"` : `"town ${random.below(500)}"`,
    random.between(0, 1000).toFixed(2),
  ],
  customers: (random: Random, row: number) => [
    row,
    `${letters(random)}@example.com`,
    18 + random.below(70),
    random.between(5000, 90_000).toFixed(2),
    random.next() < 0.5 ? "yes" : "no",
    `town ${random.below(500)}`,
  ],
  "300 columns of categories": (random: Random) =>
    Array.from({ length: 300 }, () => colour(random)),
  "unique text": (random: Random, row: number) => [
    row % 100,
    `u${letters(random)}${letters(random)}`,
  ],
  "unique numbers": (random: Random, row: number) => [row % 100, random.next()],
};
type Shape = keyof typeof SHAPES;

/** `lineAt(0)` is written first. */
function fileOf(
  name: string,
  isDone: (lines: number, bytes: number) => boolean,
  lineAt: (line: number) => string,
) {
  const path = benchPath(name);
  if (existsSync(path)) return path;
  const file = openSync(`${path}.part`, "w");
  for (let line = 0, bytes = 0; !isDone(line, bytes);)
    bytes += writeSync(file, Array.from({ length: 1000 }, () => `${lineAt(line++)}\n`).join(""));
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

function csvOf(shape: Shape, megabytes: number) {
  const random = new Random(1);
  return fileOf(
    `${shape}-${megabytes}.csv`,
    (_, bytes) => bytes >= megabytes * 1e6,
    (line) =>
      SHAPES[shape](random, line)
        .map((cell, at) => (line ? cell : `c${at}`))
        .join(),
  );
}

const describe = (path: string) => () => timeProcess(NODE, [RECKON, "describe", path, "--json"]);

/** The quickest run of each. Taking turns gives both the same share of any noise. */
function race(name: string, unit: string, ...jobs: (() => ReturnType<typeof timeProcess>)[]) {
  const rounds = Array.from({ length: 5 }, () => jobs.map((job) => job()));
  const [first, second] = jobs.map(
    (_, at) => rounds.map((round) => round[at]).sort((a, b) => a.seconds - b.seconds)[0],
  );
  const detail = `${first.seconds.toFixed(2)} s against ${second.seconds.toFixed(2)} s`;
  return { first, second, figure: { name, unit, detail, value: first.seconds / second.seconds } };
}

function checkAnswers(ours: string, theirs: string) {
  const { rows, columns } = JSON.parse(ours) as Description;
  const peer = JSON.parse(theirs) as Record<string, unknown[]>;
  for (const column of columns) {
    const figure = (name: string) => Number(peer[column.name][peer.statistic.indexOf(name)]);
    assert.deepEqual([rows - column.missing, column.missing], ["count", "null_count"].map(figure));
    for (const name of ["min", "max", "mean", "std"] as const) {
      const value = column[name];
      if (column.type !== "date" && typeof value === "number")
        assert(Math.abs(value - figure(name)) <= 1e-9 * column.std!, `${column.name}: ${name}`);
    }
  }
}

function* describeFigures(): Generator<Figure> {
  const shapes = (Object.keys(SHAPES) as Shape[]).filter((shape) => !shape.startsWith("unique"));
  for (const shape of lacks("python") ? [] : shapes) {
    const path = csvOf(shape, 100);
    const polars = () => timeProcess(PYTHON, ["-c", POLARS, path, shape]);
    const name = `describe, 100 MB, ${shape}`;
    const { first, second, figure } = race(name, "× Polars' speed", describe(path), polars);
    checkAnswers(first.stdout, second.stdout);
    yield { ...figure, value: 1 / figure.value, atLeast: 1 };
  }
  const [large, small] = [100, 10].map((megabytes) => describe(csvOf("full-precision", megabytes)));
  const { first, figure } = race("describe, 100 MB: growth", "× the time of 10 MB", large, small);
  yield { ...figure, atMost: 12 };
  yield {
    name: "describe, 100 MB: peak memory",
    value: first.peakBytes / 100e6,
    unit: "× the file",
    atMost: 3,
    detail: `${Math.round(first.peakBytes / 1e6)} MB`,
  };
  const uniques = (["unique text", "unique numbers"] as const).map((shape) =>
    describe(csvOf(shape, 100)),
  );
  yield {
    ...race("describe, 100 MB of unique text", "× the time of numbers", ...uniques).figure,
    atMost: 2,
  };
  const keyed = [10_000, 1000].map((count) =>
    describe(
      fileOf(
        `keys-${count}.jsonl`,
        (lines) => lines >= count,
        (line) => `{"k${line}": ${line}}`,
      ),
    ),
  );
  const name = "describe, 10,000 JSON lines with a new key each";
  yield { ...race(name, "× the time of 1,000", ...keyed).figure, atMost: 13 };
}

const TESTS: WindowTest[] = [
  { test: "value", comparator: 4, threshold: 0.01 },
  { test: "mean", comparator: 4, threshold: 0.5 },
  { test: "slope", comparator: 4, threshold: 0 },
  { test: "monotonic", comparator: 4, allowResets: true },
  { test: "transition", threshold: 0.99 },
];

export async function* measure(): AsyncIterable<Figure> {
  yield* describeFigures();
  const random = new Random(2);
  const times = new Float64Array(5_000_000).map((_, row) => row);
  const readings = { times, values: times.map(() => random.next()) };
  for (const test of TESTS) {
    const short = await bestSeconds(() => findWindows(readings, 10, test));
    const long = await bestSeconds(() => findWindows(readings, 100_000, test));
    yield {
      name: `${test.test} test, 5 million rows, windows of 10 and 100,000`,
      value: Math.max(short / long, long / short),
      unit: "× apart",
      atMost: 2,
      detail: `${short.toFixed(2)} s and ${long.toFixed(2)} s`,
    };
  }
}
