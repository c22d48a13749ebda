import { ReckonError } from "../base/errors";
import { checkRow, selectRows } from "../data/rows";
import type { Table } from "../data/table";
import { adviceOn } from "../learning/evaluation/advice";
import { decide, type Evaluation } from "../learning/evaluation/evaluation";
import { type Importance, permutationImportance } from "../learning/evaluation/importance";
import { type Metrics, metricsOf } from "../learning/evaluation/metrics";
import { type NetworkState, traceNetwork } from "../learning/kinds/network/inspect/trace";
import { type CutoffChoice, withCutoff } from "../learning/model/cutoff";
import { type Model, targetNames, totalUnits } from "../learning/model/model";
import { answeredRows, outputCount } from "../learning/dataset/dataset";
import { rowEncoder } from "../learning/dataset/encodeRows";
import { readTruth } from "../learning/dataset/goal";
import { datasetFor, goalOf, inputColumns } from "../learning/dataset/modelData";
import type { TrainResult } from "./train";

/** The model with another positive class or cut-off. */
export function setCutoff(model: Model, choice: CutoffChoice): Model {
  return { ...model, output: withCutoff(model.output, choice) };
}

/** A report as it would be under the model's present cut-off, without scoring any row again. */
export function reassess(
  { output }: Pick<Model, "output">,
  earlier: Evaluation,
): { evaluation: Evaluation; metrics: Metrics } {
  const predicted = decide(output, earlier.scores, outputCount(earlier.goal));
  const evaluation = { ...earlier, predicted };
  return { evaluation, metrics: metricsOf(evaluation) };
}

/** A report with other metrics, and with the advice that they call for in place of the earlier. */
export function withMetrics<
  Report extends Pick<TrainResult, "metrics" | "baseline" | "recipe" | "warnings">,
>(report: Report, metrics: Metrics): Report {
  const { baseline, recipe } = report;
  const advice = (about: Metrics | null): string[] =>
    about && baseline ? adviceOn(about, baseline, recipe.balance) : [];
  const outdated = new Set(advice(report.metrics));
  const kept = report.warnings.filter((warning) => !outdated.has(warning));
  return { ...report, metrics, warnings: [...kept, ...advice(metrics)] };
}

/** How much the model relies on each column. Give held-out `rows` where there are any. */
export async function measureImportance(
  model: Model,
  table: Table,
  { rows, onProgress }: { rows?: Int32Array; onProgress?: (fraction: number) => void } = {},
): Promise<Importance> {
  const dataset = datasetFor(model, table);
  const wanted = rows && new Set(rows);
  const answered = answeredRows(dataset).filter((row) => wanted?.has(row) ?? true);
  if (answered.length < 2) throw new ReckonError("Importance needs at least 2 rows with a target.");
  return permutationImportance(model, dataset, answered, onProgress);
}

/** Every neuron's net input and output for one row, and its error term if the row has a target. */
export function inspectRow(model: Model, table: Table, row: number): NetworkState {
  checkRow(row, table.rowCount);
  const units = new Float32Array(totalUnits(model.inputs));
  rowEncoder(model.inputs, inputColumns(model, table))(Int32Array.of(row), units, units.length);
  const present = new Set(table.columns.map(({ name }) => name));
  if (!targetNames(model.output).every((name) => present.has(name)))
    return traceNetwork(model, units);
  const known = goalOf(model.output);
  const { goal, truth } = readTruth(selectRows(table, [row]), known);
  const isKnown = !truth.some(Number.isNaN) && outputCount(goal) === outputCount(known);
  return traceNetwork(model, units, isKnown ? truth : undefined);
}
