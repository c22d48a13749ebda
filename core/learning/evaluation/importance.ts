import { clamp, countTo, Random, ReckonError, sum } from "../../base";
import type { Table } from "../../data";
import { answeredRows } from "../dataset/dataset";
import { datasetFor, valueColumns } from "../dataset/modelData";
import { kindOf } from "../kinds/kinds";
import { scorerOf } from "../model/answers";
import type { Model } from "../model/model";
import { sortBySeen } from "../model/seenRows";
import { Pacer } from "../training/control";
import { evaluate, scoreWith } from "./evaluation";
import { headline, type Metrics, metricsOf, rareClasses } from "./metrics";

const MOST_ROWS = 2000;
const LEAST_ROWS = 100;
/** About five seconds of multiplications. */
const MOST_WORK = 5e10;
const REPEATS = 5;

export interface Importance {
  /** The figure that is watched, and its value with no column shuffled. */
  metric: string;
  value: number;
  rows: number;
  /** The most important first: how far the figure falls, on average, when a column is shuffled. */
  columns: { name: string; drop: number; deviation: number }[];
}

/** Accuracy hardly notices a rare class, and would rank the columns by noise. */
function watchedFigure(metrics: Metrics): { name: string; value: number } {
  return "classes" in metrics && metrics.auc !== null && rareClasses(metrics).length > 0
    ? { name: "auc", value: metrics.auc }
    : headline(metrics);
}

/** How much the model relies on each column. Rows that it learnt from do not count. */
export async function measureImportance(
  model: Model,
  table: Table,
  { rows: given, onProgress }: { rows?: Int32Array; onProgress?: (fraction: number) => void } = {},
): Promise<Importance> {
  const dataset = datasetFor(model, table);
  const wanted = given && new Set(given);
  const all = valueColumns(model.inputs, dataset.columns);
  const answered = answeredRows(dataset).filter((row) => wanted?.has(row) ?? true);
  const { unseen: candidates, finding } = sortBySeen(model, all, answered);
  if (candidates.length < 2 && finding !== undefined) {
    throw new ReckonError(`${finding}, and importance is measured on other rows.`, {
      code: "seen-rows",
      hint: "Choose another table, or train with some rows held out.",
    });
  }
  if (candidates.length < 2)
    throw new ReckonError("Importance needs at least 2 rows with a target.");
  const random = new Random(1);
  const cost = kindOf(model.algorithm).cost(model);
  const affordable = Math.floor(MOST_WORK / (cost * model.inputs.length * REPEATS));
  const rows = random.shuffle(candidates).slice(0, clamp(affordable, LEAST_ROWS, MOST_ROWS));
  const values = all.map((column) => Float64Array.from(rows, (row) => column[row]));
  const scorer = scorerOf(model);
  const pacer = new Pacer();

  /** The figure when the values of one input come from other rows. */
  async function measure(shuffled?: number): Promise<{ name: string; value: number }> {
    const donors = random.shuffle(countTo(rows.length));
    const mixed = values.map((column, index) =>
      index === shuffled ? column.map((_, at) => column[donors[at]]) : column,
    );
    const scores = await scoreWith(scorer, model.output, mixed, countTo(rows.length), { pacer });
    return watchedFigure(metricsOf(evaluate(dataset, rows, model.output, scores)));
  }

  const { name: metric, value } = await measure();
  const columns: Importance["columns"] = [];
  for (const [index, input] of model.inputs.entries()) {
    const drops: number[] = [];
    while (drops.length < REPEATS) drops.push(value - (await measure(index)).value);
    const drop = sum(drops) / REPEATS;
    const squares = sum(drops.map((one) => (one - drop) ** 2));
    columns.push({ name: input.name, drop, deviation: Math.sqrt(squares / (REPEATS - 1)) });
    onProgress?.(columns.length / model.inputs.length);
  }
  scorer.close?.();
  return { metric, value, rows: rows.length, columns: columns.sort((a, b) => b.drop - a.drop) };
}
