import { formatNumber } from "../../base/numberText";
import { countOf } from "../../base/words";
import { findExtremes } from "../dataset/extremes";
import type { Plan, PlanRequest } from "./plan";

const LEAST_ONE_OFFS = 20;

type Rows = Pick<Plan, "dataset" | "training" | "held" | "inputs">;

/** Values that would set a column's scale, or decide the report's figures, by themselves. */
export function extremeWarnings(request: PlanRequest, plan: Rows): string[] {
  const { dataset, training, held, inputs } = plan;
  const rows = new Int32Array(training.length + held.length);
  rows.set(training);
  rows.set(held, training.length);

  const describe = (name: string, values: Float64Array, found: number[], width = 1): string[] => {
    if (found.length === 0) return [];
    // A sample of a stream does not keep the rows' numbers.
    const where = request.extraRows ? "" : ` in row ${Math.floor(found[0] / width)}`;
    const more = found.length > 1 ? ` and ${countOf(found.length - 1, "value")} like it` : "";
    return [
      `"${name}" has ${formatNumber(values[found[0]])}${where}${more}, far from all its other values. A total or a slip like that can spoil the model: correct it, or remove the row.`,
    ];
  };
  const { goal, truth, columns } = dataset;
  const targets = goal.task === "regression" ? goal.names : [];
  return [
    ...targets.flatMap((name, at) => {
      const places = rows.map((row) => row * targets.length + at);
      return describe(name, truth, findExtremes(truth, places), targets.length);
    }),
    ...columns.flatMap((column, at) => {
      const input = inputs[at];
      if (column.type === "text" || input.type !== "number") return [];
      return describe(column.name, column.values, findExtremes(column.values, rows, input.median));
    }),
  ];
}

/** Columns such as remarks, most of whose categories no second row has. */
export function oneOffWarnings({ settings, from, extraRows }: PlanRequest, plan: Rows): string[] {
  if (from || extraRows) return [];
  return plan.dataset.columns.flatMap((column) => {
    if (column.type !== "text" || column.dictionary.length < LEAST_ONE_OFFS) return [];
    const { name, codes, dictionary } = column;
    if (settings.use?.includes(name)) return [];
    const counts = new Int32Array(dictionary.length);
    for (const row of plan.training) if (codes[row] >= 0) counts[codes[row]]++;
    const once = counts.filter((count) => count === 1).length;
    if (once < Math.max(LEAST_ONE_OFFS, counts.filter((count) => count > 1).length)) return [];
    return [
      `"${name}" has ${countOf(once, "value")} that only one training row has, which say nothing about new rows. The model may do better without it (--ignore "${name}").`,
    ];
  });
}
