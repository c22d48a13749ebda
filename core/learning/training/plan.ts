import { type Notice, ReckonError } from "../../base";
import { findColumn, type Table } from "../../data";
import { classSizes, type Dataset } from "../dataset/dataset";
import { datePartNotices, helpfulDateParts, inputDates } from "../dataset/dateParts";
import { fitOutput } from "../dataset/fitInputs";
import { derivedTargetsOf, sourcesOfTargets } from "../dataset/formulaSources";
import { chooseGoal, readTruth } from "../dataset/goal";
import { chooseInputs, type IgnoredColumn } from "../dataset/inputColumns";
import { datasetFor } from "../dataset/modelData";
import { spellingNotices, withOneSpelling } from "../dataset/spellings";
import type { KindPlan, Recipe } from "../kinds/kind";
import { kindOf, KINDS } from "../kinds/kinds";
import { withCutoff } from "../model/cutoff";
import { type Model, type ModelInput, scoreNames, type Task } from "../model/model";
import { arrange, type Arrangement, type SplitReport } from "./arrangement";
import { inputsFor } from "./fitModel";
import { splitRows } from "./heldRows";
import { planNotices } from "./planNotices";
import type { Rest } from "./sample";
import { askedOf, checkSettings, type TrainingSettings } from "./settings";
import { shapeOf } from "./shape";

export interface PlanRequest {
  table: Table;
  settings: TrainingSettings;
  /** A table to report on, instead of held-out rows. */
  test?: Table;
  /** A model to go on training. Its columns, structure and algorithm stay. */
  from?: Model;
  /** If `table` is a sample of a file: its other rows. */
  rest?: Rest;
}

/** Everything that is decided before training starts. */
export interface Plan extends Pick<Model, "derivedTargets"> {
  dataset: Dataset;
  /** The rows that the model learns from, and those held out for its report. */
  training: Int32Array;
  held: Int32Array;
  split: SplitReport;
  arrangement: Arrangement;
  /** The inputs as fitted on the training rows. */
  inputs: ModelInput[];
  /** What the kind makes of the settings, for so many training rows. */
  decide(rows: number): Omit<KindPlan<object>, "settings"> & { recipe: Recipe };
  ignored: IgnoredColumn[];
  notices: Notice[];
}

export function makePlan(request: PlanRequest): Plan {
  const { table, from, test } = request;
  checkSettings(request.settings);
  const settings = { ...request.settings, ...(from && settingsFixedBy(from, request.settings)) };
  for (const name of settings.by ?? []) findColumn(test ?? table, name);
  const part = (chosen: Chosen): Parted => {
    const arrangement = arrange(table, chosen.dataset, { ...settings, test, keepsInputs: !!from });
    return { chosen, arrangement, rows: splitRows(arrangement, request) };
  };
  const { chosen, arrangement, rows } = from
    ? part(continued(from, table))
    : withDateParts(table, settings, part);
  const { dataset } = arrangement;
  const ignored = [...chosen.ignored, ...arrangement.ignored];
  const { training, held, split, notices: unheld } = rows;
  checkClasses(dataset, training);
  const { task } = dataset.goal;
  const algorithm = settings.algorithm ?? usualAlgorithm(task, settings);
  const kind = kindOf(algorithm);
  const extraRows = kind.readsOverflow ? (request.rest?.rowCount ?? 0) : 0;
  const inputs = from?.inputs ?? inputsFor(dataset, training, algorithm);
  const { balance = false, seed = 1 } = settings;
  const order = dataset.times ? "ordered" : "random";
  const decide: Plan["decide"] = (rows) => {
    const { settings: own, ...rest } = kind.plan(
      algorithm,
      shapeOf(dataset, inputs, rows + extraRows),
      settings,
    );
    return { ...rest, recipe: { algorithm, ...own, balance, split: order, seed } };
  };
  const { notices = [] } = decide(training.length);
  // A fault in the cut-off shows now, not after training.
  const output = withCutoff(from?.output ?? fitOutput(dataset, training), settings);
  const plan = { dataset, training, held, split, arrangement, inputs, decide, ignored };
  return {
    ...plan,
    derivedTargets: from ? from.derivedTargets : derivedTargetsOf(table, dataset.goal.names),
    notices: [
      ...chosen.notices,
      ...arrangement.notices,
      ...unheld,
      ...planNotices(request, plan, output, algorithm),
      ...notices,
    ],
  };
}

/** A kind's own setting asks for that kind. */
function usualAlgorithm(task: Task, settings: TrainingSettings): string {
  const kind = KINDS.find((each) => askedOf(each, settings).length > 0) ?? KINDS[0];
  return kind.usualAlgorithm?.(task) ?? kind.algorithms[0];
}

type Chosen = Pick<Plan, "dataset" | "ignored" | "notices">;

interface Parted {
  chosen: Chosen;
  arrangement: Arrangement;
  rows: ReturnType<typeof splitRows>;
}

/** The training rows decide which parts of dates are inputs, so the rows are parted without them first. */
function withDateParts(
  table: Table,
  settings: TrainingSettings,
  part: (chosen: Chosen) => Parted,
): Parted {
  const dates = inputDates(table, settings);
  let refusal: ReckonError | undefined;
  let chosen: Chosen;
  try {
    chosen = fresh(table, settings);
  } catch (error) {
    if (!(error instanceof ReckonError) || error.code !== "no-inputs" || dates.length === 0)
      throw error;
    refusal = error;
    chosen = fresh(table, { ...settings, use: dates.map(({ name }) => name) });
  }
  const plain = part(chosen);
  const parts = helpfulDateParts(table, dates, plain.arrangement.dataset, plain.rows.training);
  if (parts.length === 0 && refusal) throw refusal;
  if (parts.length === 0) return plain;
  const { dataset, ignored, notices } = fresh(
    { ...table, columns: [...table.columns, ...parts] },
    settings,
  );
  const taken = datePartNotices(parts.filter((column) => dataset.columns.includes(column)));
  return part({
    dataset,
    ignored: ignored.filter(({ name }) => !taken.has(name)),
    notices: [...notices, ...taken.values()],
  });
}

function fresh(table: Table, settings: TrainingSettings): Chosen {
  const { goal, notices } = chooseGoal(table, settings);
  const inputs = chooseInputs(table, goal.names, settings);
  const leaks = sourcesOfTargets(
    derivedTargetsOf(table, goal.names) ?? [],
    inputs.columns,
    settings.use,
  );
  const columns = inputs.columns.filter(({ name }) => !leaks.some((leak) => leak.name === name));
  const ignored = [...inputs.ignored, ...leaks];
  const targets = goal.task === "classification" ? [findColumn(table, goal.names[0])] : [];
  const read = [...columns, ...targets];
  const spelt = read.map((column) => withOneSpelling(column, settings.mergeCase));
  return {
    dataset: {
      columns: spelt.slice(0, columns.length),
      ...readTruth(table, goal, settings.mergeCase),
    },
    ignored,
    notices: [...notices, ...spellingNotices(read, spelt)],
  };
}

function continued(from: Model, table: Table): Chosen {
  const dataset = datasetFor(from, table);
  const { goal } = dataset;
  const known = scoreNames(from.output).length;
  if (goal.task === "classification" && goal.classes.length > known) {
    throw new ReckonError(`The model has no output for the class "${goal.classes[known]}".`, {
      hint: "Train a new model on this table.",
    });
  }
  return { dataset, ignored: [], notices: [] };
}

function settingsFixedBy(from: Model, asked: TrainingSettings): TrainingSettings {
  const { algorithm } = from;
  const own = kindOf(algorithm).settingsOf?.(from);
  if (!own) {
    throw new ReckonError(`A model by ${algorithm} cannot go on training.`, {
      code: "not-a-network",
      remedies: [{ text: "Train a network, which can.", options: { algorithm: "adam" } }],
    });
  }
  const fixed = { algorithm, ...own };
  for (const [name, value] of Object.entries(fixed)) {
    if (String(Reflect.get(asked, name) ?? value) === value.toString()) continue;
    throw new ReckonError(`A model that goes on training keeps its setting "${name}", ${value}.`);
  }
  if (asked.folds !== undefined) {
    throw new ReckonError("Folds cannot judge a model that may have seen their rows already.", {
      hint: "Use a test table, or the holdout and seed of the first training.",
    });
  }
  return fixed;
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
