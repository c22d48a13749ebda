import { closeSync, existsSync, openSync, renameSync, statSync, writeSync } from "node:fs";
import type { WindowTest } from "../../../core/analytics/judges";
import { findWindows } from "../../../core/analytics/windows";
import { Random } from "../../../core/base/random";
import { NODE, RECKON } from "../../support/cli";
import { lacks, PYTHON } from "../../support/peers";
import { benchPath, bestSeconds, type Figure, timeProcess } from "../harness";

const PANDAS = "import sys, pandas; print(pandas.read_csv(sys.argv[1]).describe(include='all'))";
const COLOURS = ["red", "green", "blue", "amber", "violet"];

/** Rows of numbers and categories: rounded as people keep them, or in full as programs do. */
const SHAPES = {
  rounded: (random: Random, row: number) => [
    row,
    ...[2, 3, 4, 6].map((places) => random.between(-100, 1000).toFixed(places)),
    random.below(100),
    COLOURS[random.below(COLOURS.length)],
    `town ${random.below(500)}`,
    random.next() < 0.05 ? "" : random.next().toFixed(3),
  ],
  "full-precision": (random: Random) => [
    ...[1, 10, 100, 1000].map((size) => random.between(-size, size)),
    random.below(1000),
    COLOURS[random.below(COLOURS.length)],
  ],
};

function csvOf(shape: keyof typeof SHAPES, megabytes: number) {
  const path = benchPath(`${shape}-${megabytes}.csv`);
  if (existsSync(path)) return path;
  const [file, random] = [openSync(`${path}.part`, "w"), new Random(1)];
  let bytes = writeSync(file, `${SHAPES[shape](random, 0).map((_, at) => `c${at}`)}\n`);
  for (let row = 0; bytes < megabytes * 1e6;) {
    const lines = Array.from({ length: 1000 }, () => `${SHAPES[shape](random, row++)}\n`);
    bytes += writeSync(file, lines.join(""));
  }
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

const describe = (path: string) => timeProcess(NODE, [RECKON, "describe", path, "--json"]);
const quickest = (runs: { seconds: number }[]) => Math.min(...runs.map((run) => run.seconds));

function* describeFigures(shape: keyof typeof SHAPES): Generator<Figure> {
  const [large, small] = [csvOf(shape, 100), csvOf(shape, 10)];
  const hasPandas = !lacks("python");
  // Taking turns gives both the same share of any noise.
  const rounds = [1, 2, 3].map(() => ({
    ours: describe(large),
    tenth: describe(small),
    theirs: hasPandas ? timeProcess(PYTHON, ["-c", PANDAS, large]) : { seconds: NaN },
  }));
  const [ours, tenth, theirs] = (["ours", "tenth", "theirs"] as const).map((key) =>
    quickest(rounds.map((round) => round[key])),
  );
  const peak = Math.max(...rounds.map((round) => round.ours.peakBytes));
  const name = `describe, 100 MB, ${shape}`;
  const against = (other: number) => `${ours.toFixed(2)} s against ${other.toFixed(2)} s`;
  if (hasPandas)
    yield {
      name,
      value: ours / theirs,
      unit: "× pandas' time",
      atMost: 1,
      detail: against(theirs),
    };
  yield {
    name: `${name}: peak memory`,
    value: peak / statSync(large).size,
    unit: "× the file",
    atMost: 3,
    detail: `${Math.round(peak / 1e6)} MB`,
  };
  yield {
    name: `${name}: growth`,
    value: ours / tenth,
    unit: "× the time of 10 MB",
    atMost: 12,
    detail: against(tenth),
  };
}

const TESTS: WindowTest[] = [
  { test: "value", comparator: 4, threshold: 0.01 },
  { test: "mean", comparator: 4, threshold: 0.5 },
  { test: "slope", comparator: 4, threshold: 0 },
  { test: "monotonic", comparator: 4, allowResets: true },
  { test: "transition", threshold: 0.99 },
];

export async function* measure(): AsyncIterable<Figure> {
  yield* describeFigures("rounded");
  yield* describeFigures("full-precision");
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
