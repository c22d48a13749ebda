import { countOf } from "../../base/words";
import type { Model, ModelInput, ModelOutput } from "../model/model";
import type { Dataset } from "../dataset/dataset";
import { fitInputs, MOST_CATEGORIES } from "../dataset/fitInputs";
import { findGiveaways } from "../dataset/giveaways";
import { describeIgnored, timeColumn } from "../dataset/inputColumns";
import type { Plan, PlanRequest } from "./plan";
import { extremeWarnings, oneOffWarnings } from "./valueWarnings";

const MOST_WARNINGS_OF_A_KIND = 10;

/** What the user should know about the rows and columns before training starts. */
export function planWarnings(
  request: PlanRequest,
  plan: Omit<Plan, "warnings">,
  output: ModelOutput,
): string[] {
  const { table, from } = request;
  const { dataset, training, held, inputs, ignored } = plan;
  const leftOut = table.rowCount - training.length - held.length;
  return [
    ...few(ignored.map(describeIgnored)),
    ...(leftOut > 0 ? [`Left out: ${countOf(leftOut, "row")} without a target.`] : []),
    ...orderWarnings(request, held),
    ...(from && held.length > 0 ? seenRowWarnings(from, dataset, training) : []),
    ...cutoffWarnings(output, request),
    ...few(extremeWarnings(request, plan)),
    ...few(columnWarnings(dataset, training, inputs)),
    ...few(oneOffWarnings(request, plan)),
  ];
}

function few(warnings: string[]): string[] {
  const rest = warnings.length - MOST_WARNINGS_OF_A_KIND;
  if (rest <= 1) return warnings;
  return [...warnings.slice(0, -rest), `There are ${rest} more columns like these.`];
}

function orderWarnings({ table, settings }: PlanRequest, held: Int32Array): string[] {
  const isRandom =
    settings.split !== "ordered" && (held.length > 0 || settings.folds !== undefined);
  const time = isRandom ? timeColumn(table) : undefined;
  if (!time) return [];
  return [
    `The dates in "${time.name}" increase, and a random split flatters a time series. Hold out the last rows instead (--split ordered).`,
  ];
}

/** A model's scalers tell whether it was first trained on just these rows. */
function seenRowWarnings(from: Model, dataset: Dataset, training: Int32Array): string[] {
  const trace = (inputs: ModelInput[]): string =>
    String(inputs.map((input) => (input.type === "category" ? input.shares : input.center)));
  if (trace(fitInputs(dataset.columns, training, from.algorithm)) === trace(from.inputs)) return [];
  return [
    "The model was first trained on other rows than these. If the held-out rows were among them, the report flatters it: keep the seed and holdout of that training, or judge it on another table (--test DATA).",
  ];
}

function cutoffWarnings(output: ModelOutput, { settings, from }: PlanRequest): string[] {
  if (output.task !== "classification" || !output.positive) return [];
  const wasNamed = from?.output.task === "classification" && from.output.positive;
  if (settings.positive !== undefined || wasNamed) return [];
  const [chosen, other] = [output.classes[1], output.classes[0]];
  return [
    `The cut-off is for "${chosen}". If you meant "${other}", name it (--positive "${other}").`,
  ];
}

function columnWarnings(dataset: Dataset, rows: Int32Array, inputs: ModelInput[]): string[] {
  const crowded = inputs.filter(
    (input) => input.type === "category" && input.categories.length === MOST_CATEGORIES,
  );
  return [
    ...findGiveaways(dataset, rows).map(
      ({ column, target }) =>
        `"${column}" alone gives "${target}" away. If it will not be known at the time of a prediction, leave it out (--ignore "${column}").`,
    ),
    ...crowded.map(
      ({ name }) =>
        `"${name}" keeps its ${MOST_CATEGORIES} commonest categories; any others count as missing.`,
    ),
  ];
}
