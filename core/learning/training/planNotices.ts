import { countOf, formatNumber, notice, type Notice, type Remedy } from "../../base";
import { dataOf } from "../../data";
import type { Dataset } from "../dataset/dataset";
import { MOST_CATEGORIES, MOST_PLAIN_CATEGORIES } from "../dataset/fitInputs";
import { findGiveaways } from "../dataset/giveaways";
import { isPresent } from "../dataset/identity";
import { ignoredNotice } from "../dataset/inputColumns";
import { firstAlike, groupSizes } from "../dataset/rowHash";
import { findExtremes } from "../dataset/spread";
import { kindOf, KINDS } from "../kinds/kinds";
import type { ModelOutput, Task } from "../model/model";
import type { Plan, PlanRequest } from "./plan";
import { askedOf } from "./settings";

const MOST_OF_A_CODE = 10;
const LEAST_ONE_OFFS = 20;

type Rows = Pick<Plan, "dataset" | "training" | "held" | "inputs" | "ignored">;

/** What the user should know about the rows and columns before training starts. */
export function planNotices(
  request: PlanRequest,
  plan: Rows,
  output: ModelOutput,
  algorithm: string,
): Notice[] {
  const { table } = request;
  const { dataset, training, held, ignored } = plan;
  return [
    ...few(ignored.map(ignoredNotice)),
    ...withoutTarget(table.rowCount - training.length - held.length),
    ...cutoffClass(output, request),
    ...few(extremeValues(request, plan)),
    ...few(giveaways(dataset, training)),
    ...few(crowdedColumns(plan)),
    ...few(oneOffs(request, plan)),
    ...unusedSettings(request, output.task, algorithm),
  ];
}

export function withoutTarget(rows: number, what = "Left out"): Notice[] {
  return rows > 0
    ? [notice("rows-without-target", `${what}: ${countOf(rows, "row")} without a target.`)]
    : [];
}

function few(notices: Notice[]): Notice[] {
  const rest = notices.length - MOST_OF_A_CODE;
  if (rest <= 1) return notices;
  return [
    ...notices.slice(0, -rest),
    notice(notices[0].code, `There are ${rest} more columns like these.`),
  ];
}

const leaveOut = (name: string): Remedy => ({ text: "Leave it out.", options: { ignore: [name] } });

function cutoffClass(output: ModelOutput, { settings, from }: PlanRequest): Notice[] {
  if (output.task !== "classification" || !output.positive) return [];
  const wasNamed = from?.output.task === "classification" && from.output.positive;
  if (settings.positive !== undefined || wasNamed) return [];
  const [other, chosen] = output.classes.map(String);
  const remedies = [{ text: `Make it for "${other}" instead.`, options: { positive: other } }];
  return [notice("cutoff-class", `The cut-off is for "${chosen}".`, { remedies })];
}

function giveaways(dataset: Dataset, rows: Int32Array): Notice[] {
  return findGiveaways(dataset, rows).map(({ column, target }) =>
    notice(
      "giveaway",
      `"${column}" alone gives "${target}" away, which misleads if it will not be known at the time of a prediction.`,
      { remedies: [leaveOut(column)] },
    ),
  );
}

function crowdedColumns({ dataset, training, inputs }: Rows): Notice[] {
  return inputs.flatMap((input, at) => {
    const kept = input.type === "category" && input.flagged ? input.categories.length : 0;
    if (kept !== MOST_CATEGORIES && kept !== MOST_PLAIN_CATEGORIES) return [];
    const column = dataset.columns[at];
    const present = training.filter((row) => isPresent(column, row));
    if (groupSizes(firstAlike([dataOf(column)], present)).filter(Boolean).length <= kept) return [];
    const message = `"${input.name}" keeps its ${countOf(kept, "commonest category", "commonest categories")}; any others count as missing.`;
    return [notice("many-categories", message)];
  });
}

function unusedSettings({ settings }: PlanRequest, task: Task, algorithm: string): Notice[] {
  const used = kindOf(algorithm).candidates ?? [kindOf(algorithm)];
  const foreign = KINDS.flatMap((kind) => askedOf(kind, settings)).filter(
    (name) => !used.some((kind) => name in kind.settings),
  );
  const messages = foreign.map((name) => `The setting "${name}" has no effect on ${algorithm}.`);
  if (task !== "classification" && settings.balance)
    messages.push("Balancing applies only to classification.");
  return messages.map((message) => notice("unused-setting", message));
}

/** Values that would set a column's scale, or decide the report's figures, by themselves. */
function extremeValues(request: PlanRequest, plan: Rows): Notice[] {
  const { dataset, training, held, inputs } = plan;
  const rows = new Int32Array(training.length + held.length);
  rows.set(training);
  rows.set(held, training.length);

  const describe = (name: string, values: Float64Array, found: number[], width = 1): Notice[] => {
    if (found.length === 0) return [];
    // A sample of a stream does not keep the rows' numbers.
    const where = request.rest ? "" : ` in row ${Math.floor(found[0] / width)}`;
    const more = found.length > 1 ? ` and ${countOf(found.length - 1, "value")} like it` : "";
    const message = `"${name}" has ${formatNumber(values[found[0]])}${where}${more}, far from all its other values. A total or a slip like that can spoil the model.`;
    return [
      notice("extreme-value", message, { remedies: [{ text: "Correct it, or remove the row." }] }),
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
      const { name, values } = column;
      const { min, max, median } = input;
      // A model that goes on training has the range of other rows.
      let reach = request.from ? Infinity : Math.max(max - median, median - min);
      for (let at = 0; at < held.length; at++)
        reach = Math.max(reach, Math.abs(values[held[at]] - median) || 0);
      return describe(name, values, findExtremes(values, rows, median, reach));
    }),
  ];
}

/** Columns such as remarks, most of whose categories no second row has. */
function oneOffs({ settings, from, rest }: PlanRequest, plan: Rows): Notice[] {
  if (from || rest) return [];
  return plan.dataset.columns.flatMap((column) => {
    if (column.type !== "text" || column.dictionary.length < LEAST_ONE_OFFS) return [];
    const { name, codes, dictionary } = column;
    if (settings.use?.includes(name)) return [];
    const counts = new Int32Array(dictionary.length);
    for (const row of plan.training) if (codes[row] >= 0) counts[codes[row]]++;
    const once = counts.filter((count) => count === 1).length;
    if (once < Math.max(LEAST_ONE_OFFS, counts.filter((count) => count > 1).length)) return [];
    const message = `"${name}" has ${countOf(once, "value")} that only one training row has, which say nothing about new rows. The model may do better without it.`;
    return [notice("one-off-categories", message, { remedies: [leaveOut(name)] })];
  });
}
