import { countOf, notice, type Notice, ReckonError } from "../../base";
import type { Column, Table } from "../../data";
import { cellAt, dataOf, findColumn, placeOfRow, spellingReader } from "../../data";
import type { ClassValue } from "../model/model";
import type { TrainingSettings } from "../training/settings";
import type { Goal } from "./dataset";
import { refuseStrayWords } from "./inputColumns";
import { labelsInRelation } from "./labels";
import { withOneSpelling } from "./spellings";
import { type TaskChoice, taskOfWholeNumbers } from "./task";

const MOST_CLASSES = 1000;
const LABEL_VALUES = new Map([
  ...["1", "true", "yes", "y", "t"].map((word) => [word, 1] as const),
  ...["0", "-1", "false", "no", "n", "f"].map((word) => [word, 0] as const),
]);

/** Decides the task from the settings, the columns' roles and the targets' values. */
export function chooseGoal(
  table: Table,
  settings: TrainingSettings,
): { goal: Goal; notices: Notice[] } {
  const { targets = [], task } = settings;
  const labels = settings.labels?.length ? settings.labels : undefined;
  const outputs = table.columns.filter(({ role }) => role === "output").map(({ name }) => name);
  const chosen = targets.length > 0 ? targets : outputs;
  const named = labels ?? (chosen.length > 0 ? undefined : labelsInRelation(table));
  const names = [...new Set(named ?? chosen)];
  if (names.length === 0) {
    throw new ReckonError("No column is chosen as the target.", {
      code: "no-target",
      remedies: [
        { text: "Name the column to predict.", options: { target: null } },
        { text: "Or name the labels.", options: { labels: null } },
      ],
    });
  }
  const columns = names.map((name) => withOneSpelling(findColumn(table, name), settings.mergeCase));
  if (named) return { goal: { task: "multilabel", names }, notices: [] };
  columns.forEach(refuseStrayWords);
  if (names.length > 1 && task !== "regression" && columns.every(isLabel)) {
    return { goal: { task: "multilabel", names }, notices: [] };
  }
  if (names.length > 1 && task === "classification") {
    throw new ReckonError("Classification takes one target.", {
      remedies: [
        {
          text: "Train a model for each, or name yes-or-no columns as labels.",
          options: { labels: null },
        },
      ],
    });
  }
  const choice: TaskChoice =
    task || names.length > 1 ? { task: task ?? "regression" } : taskOf(columns[0], table, settings);
  const notices = taskNotices(names[0], choice);
  if (choice.task === "classification") {
    const classes = classesOf(columns[0]);
    return { goal: { task: "classification", names: [names[0]], classes }, notices };
  }
  const unfit = columns.find(({ type }) => type === "text" || type === "date");
  if (!unfit) return { goal: { task: "regression", names }, notices };
  const holds = unfit.type === "text" ? "text" : "dates";
  throw new ReckonError(
    `Regression needs numbers, but the target "${unfit.name}" holds ${holds}.`,
    {
      hint: "Choose a column of numbers, or one column of classes.",
    },
  );
}

/** The distinct values of a column, up to one more than `most`. */
function distinctValues(column: Column, most: number): ClassValue[] {
  const seen = new Set<number>();
  for (const value of dataOf(column)) {
    if (column.type === "text" ? value >= 0 : !Number.isNaN(value)) seen.add(value);
    if (seen.size > most) break;
  }
  return [...seen].map((value) => (column.type === "text" ? column.dictionary[value] : value));
}

function taskOf(column: Column, table: Table, settings: TrainingSettings): TaskChoice {
  if (column.type === "text" || column.kind === "categorical") return { task: "classification" };
  const levels = distinctValues(column, MOST_CLASSES) as number[];
  if (column.type === "date" || levels.length > MOST_CLASSES || !levels.every(Number.isInteger))
    return { task: "regression" };
  const { positive, cutoff, costs, balance, ignore = [] } = settings;
  const wantsClasses = (positive ?? cutoff ?? costs) !== undefined;
  if (wantsClasses || (balance && column.kind === "discrete")) return { task: "classification" };
  const inputs = table.columns.filter(
    ({ name, role }) => role === "input" && name !== column.name && !ignore.includes(name),
  );
  return taskOfWholeNumbers(column, levels, inputs);
}

function taskNotices(name: string, { task, reason, isUnclear }: TaskChoice): Notice[] {
  const [taken, other] = task === "regression" ? ["a value", "classes"] : ["classes", "a value"];
  const options = { task: task === "regression" ? "classification" : "regression" };
  const remedies = [{ text: `Predict ${other} instead.`, options }];
  const numbers = `The whole numbers in "${name}"`;
  if (isUnclear) {
    const message = `${numbers} could be classes or a value, and are taken for ${taken}.`;
    return [notice("unclear-task", message, { remedies })];
  }
  if (reason === undefined) return [];
  return [notice("task-chosen", `${numbers} are taken for ${taken}, as ${reason}.`, { remedies })];
}

function classesOf(column: Column): ClassValue[] {
  const classes = distinctValues(column, MOST_CLASSES);
  const target = `The target "${column.name}"`;
  if (column.type === "date") throw new ReckonError(`${target} holds dates, which are no classes.`);
  if (classes.length > MOST_CLASSES) {
    throw new ReckonError(`${target} has more than ${countOf(MOST_CLASSES, "class", "classes")}.`, {
      hint: "Check that it is the right column, and not an identifier or a measurement.",
    });
  }
  if (classes.length < 2) {
    const content = classes.length === 0 ? "no values" : `only one class, "${classes[0]}"`;
    throw new ReckonError(`${target} has ${content}.`, {
      hint: "A model needs rows of two classes or more to tell apart.",
    });
  }
  return classes.sort((a, b) => (a < b ? -1 : 1));
}

/** 1 for a value that says yes, 0 for one that says no. */
function labelValue(cell: ClassValue): number | undefined {
  return LABEL_VALUES.get(String(cell).toLowerCase());
}

function isLabel(column: Column): boolean {
  const values = distinctValues(column, 2);
  return values.length <= 2 && values.every((value) => labelValue(value) !== undefined);
}

/** The right answers in `table`. Classes that `goal` does not know are added to the one returned. */
export function readTruth(
  table: Table,
  goal: Goal,
  mergeCase?: boolean,
): { goal: Goal; truth: Float64Array } {
  const width = goal.names.length;
  const truth = new Float64Array(table.rowCount * width);
  const classes = goal.task === "classification" ? [...goal.classes] : [];
  const positions = new Map(classes.map((value, position) => [String(value), position]));
  const read = (cell: ClassValue): number | undefined => {
    if (goal.task === "multilabel") return labelValue(cell);
    if (goal.task === "regression") return typeof cell === "number" ? cell : undefined;
    if (!positions.has(String(cell))) positions.set(String(cell), classes.push(cell) - 1);
    return classes.length > 2 * MOST_CLASSES ? undefined : positions.get(String(cell));
  };
  const wanted = { multilabel: "0 or 1", regression: "a number", classification: "a known class" };
  goal.names.forEach((name, index) => {
    let column = findColumn(table, name);
    if (column.type === "text" && goal.task === "classification") {
      const asked = { mergeCase: column.preparation?.mergeCase ?? mergeCase };
      const spell = spellingReader(asked, goal.classes.map(String));
      column = { ...column, dictionary: column.dictionary.map((word) => spell(word) ?? word) };
    }
    for (let row = 0; row < table.rowCount; row++) {
      const cell = cellAt(column, row);
      const value = cell === null ? NaN : read(cell);
      if (value === undefined) {
        const reason = `"${name}" must be ${wanted[goal.task]}, but is "${cell}".`;
        throw new ReckonError(reason, placeOfRow(table, row));
      }
      truth[row * width + index] = value;
    }
  });
  return { goal: goal.task === "classification" ? { ...goal, classes } : goal, truth };
}
