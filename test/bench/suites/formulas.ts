import { execFileSync } from "node:child_process";
import { Random } from "../../../core/base/random";
import { numberColumn } from "../../../core/data/columns";
import type { Table } from "../../../core/data/table";
import { deriveColumns } from "../../../core/usecases/deriveColumns";
import { lacks, PYTHON } from "../../support/peers";
import { bestSeconds, type Figure } from "../harness";

const ROWS = 3_000_000;

/** Each with the same work in pandas. */
const CASES: [name: string, formulas: string[], pandas: string][] = [
  ["Hour and weekday", ["a=hour(when)", "b=weekday(when)"], "t.when.dt.hour, t.when.dt.dayofweek"],
  ["A ratio", ["a=delay / distance"], "t.delay / t.distance"],
  [
    "A band",
    ['a=delay < 15 ? "on time" : "late"'],
    "pd.Categorical(np.where(t.delay < 15, 'on time', 'late'))",
  ],
  ["Text in capitals", ["a=toUpperCase(origin)"], "t.origin.str.upper()"],
  [
    "A rolling mean by group, not sorted by time",
    ["a=rollingMean(delay, 100, by = origin, time = when)"],
    "t.sort_values('when', kind='stable').groupby('origin', observed=True).delay.rolling(100).mean().droplevel(0).sort_index()",
  ],
];

const PANDAS = `import sys, timeit, numpy as np, pandas as pd
r, n = np.random.default_rng(1), ${ROWS}
t = pd.DataFrame({"when": pd.to_datetime(r.integers(0, 500000, n) * 60 + 10**9, unit="s"), "delay": r.integers(-20, 80, n) * 1.0,
    "distance": r.integers(100, 2100, n) * 1.0, "origin": pd.Categorical.from_codes(r.integers(0, 300, n), [f"a{at}" for at in range(300)])})
for work in sys.argv[1:]: print(min(timeit.repeat(work, number=1, repeat=3, globals=globals())))`;

function flights(): Table {
  const random = new Random(1);
  const draw = (value: () => number) => new Float64Array(ROWS).map(value);
  const dates = draw(() => random.below(500_000) * 60_000 + 1e12);
  const origins = {
    codes: new Int32Array(ROWS).map(() => random.below(300)),
    dictionary: Array.from({ length: 300 }, (_, at) => `a${at}`),
  };
  return {
    rowCount: ROWS,
    columns: [
      { ...numberColumn("when", dates), type: "date" },
      numberColumn(
        "delay",
        draw(() => random.below(100) - 20),
      ),
      numberColumn(
        "distance",
        draw(() => random.below(2000) + 100),
      ),
      { name: "origin", type: "text", kind: "categorical", role: "input", ...origins },
    ],
  };
}

export async function* measure(): AsyncIterable<Figure> {
  const table = flights();
  const work = CASES.map(([, , pandas]) => pandas);
  const peers = lacks("python")
    ? []
    : execFileSync(PYTHON, ["-c", PANDAS, ...work], { encoding: "utf8" })
        .split("\n")
        .map(Number);
  for (const [at, [name, formulas]] of CASES.entries()) {
    const seconds = await bestSeconds(() => deriveColumns(table, formulas));
    const peer = peers.at(at) ?? NaN;
    yield {
      name: `${name}, 3 million rows, against pandas' time plus 0.25 s`,
      value: seconds / (peer + 0.25),
      unit: "×",
      atMost: 2,
      detail: `${seconds.toFixed(2)} s, pandas ${peer.toFixed(2)} s`,
    };
  }
  const rolling = (rows: number) =>
    bestSeconds(() => deriveColumns(table, [`a=rollingMax(delay, ${rows})`]));
  const [short, long] = [await rolling(10), await rolling(100_000)];
  yield {
    name: "A window of 100,000 rows against one of 10",
    value: long / short,
    unit: "×",
    atMost: 2,
    detail: `${long.toFixed(2)} s and ${short.toFixed(2)} s`,
  };
}
