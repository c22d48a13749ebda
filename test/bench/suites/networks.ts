import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { Random } from "../../../core/base";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import type { TrainOptions } from "../../../core/learning/training/trainTable";
import { train } from "../../../core/usecases/train";
import { withThreads } from "../../../main/threads/trainingThreads";
import { numberTable } from "../../support/networks";
import { PYTHON } from "../../support/peers";
import { benchPath, bestSeconds, type Figure, medianPair, timeProcess } from "../harness";
import { NODE, RECKON } from "../../support/cli";

interface Case {
  shape: [inputs: number, hidden: number, outputs: number];
  rows: number;
  epochs: number;
  batch?: number;
}

const REPEATS = 3;
const SMALL: Case["shape"] = [104, 24, 14];
const MIDDLE: Case["shape"] = [120, 32, 12];
const LARGE: Case["shape"] = [784, 128, 10];

/** The best rows a second of a whole training, from the table to the model. */
async function speed(
  { shape, rows, epochs, batch }: Case,
  threadCount?: number,
  options?: TrainOptions,
) {
  const table = numberTable(rows, shape[0], shape[2]);
  const algorithm = batch ? "adam" : "backprop";
  const settings: TrainingSettings = {
    algorithm,
    hidden: [shape[1]],
    epochs,
    batch,
    patience: 0,
    holdout: 0,
  };
  return withThreads(threadCount, async (threads) => {
    const work = () => train({ table, settings }, { ...options, threads });
    return (rows * epochs) / (await bestSeconds(work, REPEATS));
  });
}

/** Two operations a weight for each of: forward, gradient, and passing errors back above layer 1. */
function gigaflops({ shape: [inputs, hidden, outputs] }: Case, rowsPerSecond: number) {
  return ((4 * inputs * hidden + 6 * hidden * outputs) * rowsPerSecond) / 1e9;
}

const rate = (rowsPerSecond: number) =>
  `${Math.round(rowsPerSecond).toLocaleString("en-US")} rows/s`;

async function compare(name: string, one: Case, peer: number, atLeast: number): Promise<Figure> {
  const own = await speed(one);
  const detail = `${rate(own)} (${gigaflops(one, own).toFixed(1)} GFLOP/s) against ${rate(peer)}`;
  return { name: `${name}, ${one.shape.join("-")}`, value: own / peer, unit: "×", atLeast, detail };
}

const argumentsOf = ({ shape, rows, epochs, batch }: Case) =>
  [...shape, rows, epochs, ...(batch ? [batch] : [])].map(String);

export async function* measure(): AsyncIterable<Figure> {
  const fann = benchPath("fannSpeed");
  execFileSync("cc", ["-O2", "test/bench/peers/fannSpeed.c", "-o", fann, "-lfloatfann", "-lm"]);
  const againstFann = (name: string, one: Case, atLeast: number) => {
    const runs = Array.from({ length: REPEATS }, () =>
      Number(timeProcess(fann, argumentsOf(one)).stdout),
    );
    return compare(name, one, Math.max(...runs), atLeast);
  };
  for (let run = 1; run <= 5; run++) {
    yield againstFann(
      `backprop against FANN, run ${run}`,
      { shape: MIDDLE, rows: 2500, epochs: 100 },
      3,
    );
  }
  yield againstFann("backprop against FANN", { shape: SMALL, rows: 2500, epochs: 100 }, 2.5);
  yield againstFann("backprop against FANN", { shape: LARGE, rows: 2000, epochs: 8 }, 2.5);

  const small = { shape: SMALL, rows: 2500, epochs: 100, batch: 32 };
  const large = { shape: LARGE, rows: 6000, epochs: 10, batch: 200 };
  for (const [one, atLeast] of [
    [small, 3],
    [large, 2],
    [{ ...large, epochs: 40 }, 2],
  ] as const) {
    const peer = Number(
      timeProcess(PYTHON, ["test/bench/peers/adamSpeed.py", ...argumentsOf(one)]).stdout,
    );
    yield compare(
      `adam, ${one.epochs} epochs, batch ${one.batch}, against scikit-learn`,
      one,
      peer,
      atLeast,
    );
  }

  const [alone, together] = [await speed(large, 1), await speed(large)];
  yield {
    name: "a batch of 200 on all cores against one",
    value: together / alone,
    unit: "×",
    detail: `${rate(together)} against ${rate(alone)} (${gigaflops(large, alone).toFixed(1)} GFLOP/s)`,
  };

  const [without, including] = await medianPair(
    () => processorSeconds(small),
    () => processorSeconds(small, { onProgress: (report) => structuredClone(report) }),
  );
  yield {
    name: "cost of reporting progress",
    value: 100 * (including / without - 1),
    unit: "%",
    atMost: 10,
    detail: `${including.toFixed(2)} s of processor time against ${without.toFixed(2)} s`,
  };

  const [few, many] = [20, 500].map(trainOnCategories);
  yield {
    name: "peak memory with 500 categories in each of 20 columns against 20",
    value: many.peakBytes / few.peakBytes,
    unit: "×",
    atMost: 1.5,
    detail: [many, few]
      .map(
        ({ peakBytes, seconds }) => `${Math.round(peakBytes / 1e6)} MB in ${seconds.toFixed(1)} s`,
      )
      .join(" against "),
  };
}

/** A small difference shows in processor time, and is lost in the noise of a clock. */
async function processorSeconds(one: Case, options?: TrainOptions) {
  const before = process.cpuUsage();
  await speed(one, 1, options);
  return process.cpuUsage(before).user / 1e6;
}

/** The whole command, on 20,000 rows. */
function trainOnCategories(count: number) {
  const random = new Random(1);
  const names = Array.from({ length: 20 }, (_, column) => `x${column}`);
  const lines = Array.from({ length: 20_000 }, () => {
    const codes = names.map(() => random.below(count));
    return [...codes.map((code) => `c${code}`), (codes[0] % 7) + random.next()].join();
  });
  const file = benchPath(`categories${count}.csv`);
  writeFileSync(file, [[...names, "y"].join(), ...lines].join("\n"));
  return timeProcess(NODE, [RECKON, "train", file, "--target", "y", "--algorithm", "adam"]);
}
