import { ReckonError } from "../../base/errors";
import { Random } from "../../base/random";
import { countOf } from "../../base/words";
import type { Table } from "../../data/table";
import { withCutoff } from "../model/cutoff";
import { type Model, type ModelInput, totalUnits } from "../model/model";
import { answeredRows, classSizes, type Dataset, outputCount } from "../dataset/dataset";
import { fitInputs } from "../dataset/fitInputs";
import { chooseGoal, readTruth } from "../dataset/goal";
import { chooseInputs, type IgnoredColumn } from "../dataset/inputColumns";
import { datasetFor } from "../dataset/modelData";
import { holdOut } from "../dataset/splits";
import { fitOutput } from "../kinds/network/training/newModel";
import { planWarnings } from "./planWarnings";
import { chooseAlgorithm, chooseRecipe, unusedSettings } from "../kinds/network/training/recipe";
import { checkSettings, type Recipe, type TrainingSettings } from "./settings";

export const USUAL_HOLDOUT = 0.2;

export interface PlanRequest {
  table: Table;
  settings: TrainingSettings;
  /** A table to report on, instead of held-out rows. */
  test?: Table;
  /** A model to go on training. Its columns, layers and algorithm stay. */
  from?: Model;
  /** Training rows that are not in `table`. */
  extraRows?: number;
}

/** Everything that is decided before training starts. */
export interface Plan {
  dataset: Dataset;
  /** The rows that the model learns from, and those held out for its report. */
  training: Int32Array;
  held: Int32Array;
  /** The inputs as fitted on the training rows. */
  inputs: ModelInput[];
  recipeFor(rows: number): Recipe;
  ignored: IgnoredColumn[];
  warnings: string[];
}

export function makePlan(request: PlanRequest): Plan {
  const { table, from, extraRows = 0 } = request;
  checkSettings(request.settings);
  const settings = { ...request.settings, ...(from && settingsFixedBy(from, request.settings)) };
  const { dataset, ignored } = from ? continued(from, table) : fresh(table, settings);
  const rows = answeredRows(dataset);
  const { training, held } = split(dataset, rows, request);
  checkClasses(dataset, training);
  const { task } = dataset.goal;
  const inputs =
    from?.inputs ?? fitInputs(dataset.columns, training, chooseAlgorithm(task, settings));
  const shape = { task, inputs: totalUnits(inputs), outputs: outputCount(dataset.goal) };
  const recipeFor = (count: number): Recipe =>
    chooseRecipe({ ...shape, rows: count + extraRows }, settings);
  const recipe = recipeFor(training.length);
  // A fault in the cut-off shows now, not after training.
  const output = withCutoff(
    from?.output ?? fitOutput(dataset, training, recipe.algorithm),
    settings,
  );
  const plan = { dataset, training, held, inputs, recipeFor, ignored };
  const warnings = [
    ...planWarnings(request, plan, output),
    ...unusedSettings(recipe, task, settings),
  ];
  return { ...plan, warnings };
}

function fresh(table: Table, settings: TrainingSettings): Pick<Plan, "dataset" | "ignored"> {
  const goal = chooseGoal(table, settings);
  const { columns, ignored } = chooseInputs(table, goal.names, settings);
  return { dataset: { columns, ...readTruth(table, goal) }, ignored };
}

function continued(from: Model, table: Table): Pick<Plan, "dataset" | "ignored"> {
  const dataset = datasetFor(from, table);
  const { goal } = dataset;
  const known = from.layers[from.layers.length - 1].weights.length;
  if (goal.task === "classification" && goal.classes.length > known) {
    throw new ReckonError(`The model has no output for the class "${goal.classes[known]}".`, {
      hint: "Train a new model on this table.",
    });
  }
  return { dataset, ignored: [] };
}

function settingsFixedBy({ algorithm, layers }: Model, asked: TrainingSettings): TrainingSettings {
  const hidden = layers.slice(0, -1).map(({ weights }) => weights.length);
  const [{ activation }] = layers;
  const fixed = {
    algorithm,
    hidden,
    ...(hidden.length > 0 && activation !== "linear" && { activation }),
  };
  for (const name of ["algorithm", "hidden", "activation"] as const) {
    if (String(asked[name] ?? fixed[name]) === String(fixed[name]) || !(name in fixed)) continue;
    throw new ReckonError(
      `A model that goes on training keeps its setting "${name}", ${fixed[name]}.`,
    );
  }
  if (asked.folds !== undefined) {
    throw new ReckonError("Folds cannot judge a model that may have seen their rows already.", {
      hint: "Use a test table, or the holdout and seed of the first training.",
    });
  }
  return fixed;
}

function split(
  dataset: Dataset,
  rows: Int32Array,
  { settings, test }: PlanRequest,
): Pick<Plan, "training" | "held"> {
  const { folds, holdout, seed = 1 } = settings;
  if ([folds, holdout, test].filter((way) => way !== undefined).length > 1) {
    throw new ReckonError("Choose one of a holdout, folds and a test table.");
  }
  if (rows.length < 2) {
    throw new ReckonError(`The table has ${countOf(rows.length, "row")} with a target.`, {
      hint: "Training needs at least 2, and usually dozens.",
    });
  }
  if (folds !== undefined && folds > rows.length) {
    throw new ReckonError(`${countOf(rows.length, "row")} are too few for ${folds} folds.`, {
      hint: `Use at most ${rows.length} folds, or more rows.`,
    });
  }
  const share = folds !== undefined || test ? 0 : (holdout ?? USUAL_HOLDOUT);
  if (share === 0) return { training: rows, held: new Int32Array(0) };
  const count = Math.min(rows.length - 1, Math.max(1, Math.round(share * rows.length)));
  return holdOut(dataset, rows, count, settings.split === "ordered" ? undefined : new Random(seed));
}

function checkClasses(dataset: Dataset, training: Int32Array): void {
  const { goal } = dataset;
  if (goal.task !== "classification") return;
  const sizes = classSizes(dataset, training);
  const present = goal.classes.filter((_, index) => sizes[index] > 0);
  if (present.length > 1) return;
  throw new ReckonError(
    `The training rows hold only one class of "${goal.names[0]}", "${present[0]}".`,
    {
      hint: "Hold out fewer rows, or split at random.",
    },
  );
}
