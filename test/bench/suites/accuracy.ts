import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { sum } from "../../../core/base/numbers";
import { optionsToMatch } from "../../../core/data";
import { tableToRows } from "../../../core/data/rows";
import { createPredictor } from "../../../core/learning/model/answers";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { train, type TrainRequest } from "../../../core/usecases/train";
import { readTable } from "../../../main/files/readTable";
import { withThreads } from "../../../main/threads/trainingThreads";
import { PYTHON, shared } from "../../support/peers";
import { benchPath, type Figure } from "../harness";
import { measure as measureTrees } from "./trees";

const FOLDER = benchPath("accuracy");
const SEEDS = 10;
const SEARCH_SECONDS = 5;

/** Log loss or RMSE on the held-out quarter, and the time of training. */
interface Result {
  loss: number;
  seconds: number;
}

/** A line that peers/accuracy.py prints. */
interface Case {
  group: string;
  name: string;
  rows: number;
  target: string;
  task: TrainingSettings["task"];
  catboost: Result;
  lightgbm: Result;
}

const mean = (values: number[]) => sum(values) / values.length;
const short = (value: number) => Number(value.toPrecision(4));

/** With threads of its own, whose start the command pays for too. */
const trained = (request: TrainRequest) =>
  withThreads(undefined, (threads) => train(request, { threads }));

/** The loss is worked out here from predictions, so that it owes nothing to the report. */
async function ownResult({ name, target, task }: Case): Promise<Result> {
  const { table } = await readTable(`${FOLDER}/${name}.train.csv`, {});
  const test = await readTable(`${FOLDER}/${name}.test.csv`, optionsToMatch(table.columns, {}));
  const settings = { targets: [target], task, holdout: 0 };
  const { model, seconds } = await trained({ table, settings });
  const predictor = createPredictor(model);
  const losses = tableToRows(test.table).map((row) => {
    const { scores } = predictor.predict(row);
    if (task === "regression") return (scores[target] - Number(row[target])) ** 2;
    return -Math.log(Math.max(1e-15, scores[String(row[target])]));
  });
  return { loss: task === "regression" ? Math.sqrt(mean(losses)) : mean(losses), seconds };
}

async function* compare(group: string, cases: Case[]): AsyncIterable<Figure> {
  const results: Record<"own" | "catboost" | "lightgbm", Result>[] = [];
  for (const one of cases) {
    const { name, rows, catboost, lightgbm } = one;
    const own = await ownResult(one);
    results.push({ own, catboost, lightgbm });
    const [ours, cat, light] = [own, catboost, lightgbm].map(
      ({ loss, seconds }) => `${short(loss)} in ${seconds.toFixed(1)} s`,
    );
    yield {
      name: `${name}, ${rows} rows: loss over CatBoost's`,
      value: own.loss / catboost.loss,
      unit: "×",
      atMost: 1.08,
      detail: `${ours}; CatBoost ${cat}; LightGBM ${light}`,
    };
  }
  const ratioOf = (who: "own" | "lightgbm") =>
    Math.exp(mean(results.map((each) => Math.log(each[who].loss / each.catboost.loss))));
  yield {
    name: `**${group} tables: geometric mean**`,
    value: ratioOf("own"),
    unit: "×",
    atMost: 1,
    detail: `LightGBM ${ratioOf("lightgbm").toFixed(3)}`,
  };
  const [own, catboost, lightgbm] = (["own", "catboost", "lightgbm"] as const).map((who) =>
    sum(results.map((each) => each[who].seconds)),
  );
  yield {
    name: `**${group} tables: time over CatBoost's**`,
    value: own / catboost,
    unit: "×",
    atMost: 1,
    detail: `${own.toFixed(1)} s; CatBoost ${catboost.toFixed(1)} s; LightGBM ${lightgbm.toFixed(1)} s`,
  };
}

async function* credit(): AsyncIterable<Figure> {
  const { table } = await readTable(shared("tables/credit-g.arff"), {});
  const logLoss = async (settings: TrainingSettings, search?: number) => {
    const { metrics } = await trained({
      table,
      settings: { targets: ["class"], ...settings },
      search,
    });
    return metrics && "logLoss" in metrics ? metrics.logLoss : NaN;
  };
  const value = await logLoss({ folds: 10 });
  yield { name: "credit-g: log loss", value, unit: "", atMost: 0.51, detail: "10 folds" };

  const [plain, searched]: number[][] = [[], []];
  for (let seed = 1; seed <= SEEDS; seed++) {
    plain.push(await logLoss({ seed }));
    searched.push(await logLoss({ seed }, SEARCH_SECONDS));
  }
  const changed = searched.filter((loss, at) => loss !== plain[at]).length;
  yield {
    name: `credit-g: log loss with a search of ${SEARCH_SECONDS} s over none`,
    value: mean(searched) / mean(plain),
    unit: "×",
    atMost: 1,
    detail: `${short(mean(searched))} against ${short(mean(plain))}; it changed the model for ${changed} of ${SEEDS} seeds`,
  };
}

export async function* measure(): AsyncIterable<Figure> {
  mkdirSync(FOLDER, { recursive: true });
  const printed = String(execFileSync(PYTHON, ["test/bench/peers/accuracy.py", FOLDER]));
  const cases = printed
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as Case);
  for (const group of new Set(cases.map((one) => one.group))) {
    yield* compare(
      group,
      cases.filter((one) => one.group === group),
    );
  }
  yield* credit();
  yield* measureTrees();
}
