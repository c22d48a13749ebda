import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Random } from "../../../core/base/random";
import { numberColumn } from "../../../core/data";
import { train } from "../../../core/usecases/train";
import { withThreads } from "../../../main/threads/trainingThreads";
import { PYTHON } from "../../support/peers";
import { benchPath, type Figure, medianPair } from "../harness";

const ROWS = Number(process.env.RECKON_BENCH_ROWS ?? 1_000_000);
const COLUMNS = 30;

/** LightGBM's defaults. */
const SAME_TREES = {
  trees: 100,
  leaves: 31,
  bins: 255,
  shrinkage: 0.1,
  leafRows: 20,
  leafPenalty: 0,
  rowShare: 1,
  columnShare: 1,
};

/** The columns in a row, and then a class that depends on ten of them and on chance. */
function drawColumns() {
  const random = new Random(1);
  const all = new Float64Array((COLUMNS + 1) * ROWS).map(() => random.next() - random.next());
  const columns = Array.from({ length: COLUMNS + 1 }, (_, at) =>
    all.subarray(at * ROWS, (at + 1) * ROWS),
  );
  for (let row = 0; row < ROWS; row++) {
    let odds = 0;
    for (let at = 0; at < 10; at += 2) {
      odds += Math.sin(4 * columns[at][row]) + 3 * columns[at][row] * columns[at + 1][row];
    }
    columns[COLUMNS][row] = Number(random.next() < 1 / (1 + Math.exp(-odds)));
  }
  return { all, columns };
}

/** From a table in memory to a model, planning and binning included. */
export async function* measure(): AsyncIterable<Figure> {
  const { all, columns } = drawColumns();
  const path = benchPath("trees.bin");
  writeFileSync(path, all);
  const table = {
    rowCount: ROWS,
    columns: columns.map((values, at) => numberColumn(at < COLUMNS ? `x${at}` : "y", values)),
  };
  const settings = { task: "classification", holdout: 0, ...SAME_TREES } as const;
  const losses = { own: 0, peer: 0 };
  const [own, peer] = await medianPair(
    async () => {
      const { seconds, history } = await withThreads(undefined, (threads) =>
        train({ table, settings: { ...settings, targets: ["y"] } }, { threads }),
      );
      if (history.length !== SAME_TREES.trees) throw new Error("Training stopped early.");
      losses.own = history.at(-1)!.trainingLoss;
      return seconds;
    },
    async () => {
      const sizes = [ROWS, COLUMNS, SAME_TREES.trees, SAME_TREES.leaves, availableParallelism()];
      const printed = execFileSync(PYTHON, [
        "test/bench/peers/treesSpeed.py",
        path,
        ...sizes.map(String),
      ]);
      const [seconds, loss] = String(printed).split(" ").map(Number);
      losses.peer = loss;
      return seconds;
    },
    3,
  );
  rmSync(path);
  yield {
    name: `trees on ${ROWS.toLocaleString("en-US")} rows of ${COLUMNS} columns: time over LightGBM's`,
    value: own / peer,
    unit: "×",
    atMost: 1.5,
    detail: `${own.toFixed(1)} s against ${peer.toFixed(1)} s, to a training loss of ${losses.own.toFixed(4)} against ${losses.peer.toFixed(4)}`,
  };
}
