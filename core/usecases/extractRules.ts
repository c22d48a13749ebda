import { countOf, notice, type Notice, Random, ReckonError } from "../base";
import type { Column, ColumnInfo, Table } from "../data";
import { findColumn, needsHistory, rawColumnsOf, spellingReader, truthSpellings } from "../data";
import { columnOf, GapTally, inputColumns, type Model, scoreNames } from "../learning";
import type { Feature, TreeNode } from "../rules";
import {
  answersOf,
  fitTree,
  leafFor,
  printFormula,
  strayWordsOf,
  withNeighbours,
  writeRules,
} from "../rules";
import { predictionsOf, predictTable } from "./predict";

export interface ExtractRequest {
  model: Model;
  table: Table;
  mostRules?: number;
  seed?: number;
}

export interface Extracted {
  /** The share of rows on which the model agrees with rules that were fitted without them. */
  fidelity: number;
  /** How many there are. */
  rules: number;
  source: string;
  /** For a model that predicts numbers: how near counts as agreeing, for each target. */
  tolerances?: number[];
  notices: Notice[];
}

export const DEFAULT_MOST_RULES = 12;
const FOLDS = 10;
/** A smaller table is filled up to about this many rows with neighbours of its own. */
const ROWS_WANTED = 8_000;
const MOST_COPIES = 30;

/** Fits a small decision tree to a model's predictions, and writes it as a MutEx ruleset. */
export async function extractRules(
  { model, table, mostRules = DEFAULT_MOST_RULES, seed = 1 }: ExtractRequest,
  onProgress?: (share: number) => void,
): Promise<Extracted> {
  const { rowCount } = table;
  const real = { rowCount, columns: inputColumns(model, table) };
  if (rowCount < FOLDS) {
    throw new ReckonError(
      `Measuring fidelity takes at least ${FOLDS} rows, and the table has ${rowCount}.`,
      { file: table.source?.file },
    );
  }
  const random = new Random(seed);
  const copies = Math.min(MOST_COPIES, Math.floor(ROWS_WANTED / rowCount));
  const all = withNeighbours(real, copies, (at) => model.inputs[at].type !== "category", random);
  // The columns are prepared already, derived ones included.
  const bare = {
    ...model,
    inputs: model.inputs.map((input) => ({ ...input, preparation: { mergeCase: false } })),
  };
  const { scores } = await predictTable(bare, all);
  const output = { task: model.output.task, scoreNames: scoreNames(model.output) };
  const answers = answersOf(output, [...predictionsOf(model.output, scores)], rowCount);

  const isFree = (column: ColumnInfo): boolean =>
    column.name !== "prediction" && (column.preparation?.derived?.sources.every(isFree) ?? true);
  const wanted = model.inputs.map(columnOf).filter(isFree);
  const columns = wanted.map(({ name }) => findColumn(all, name));
  const features = columns.map(featureOf);
  // All the neighbours of a row weigh as much as it does.
  const weights = new Float64Array(all.rowCount).fill(1 / copies).fill(1, 0, rowCount);
  const rows = Array.from({ length: all.rowCount }, (_, row) => row);
  const realRows = rows.slice(0, rowCount);
  const fit = (training: number[]): TreeNode =>
    fitTree(
      { features, targets: answers.targets, weights, realRows: rowCount },
      training,
      mostRules,
    );

  const folds = random.shuffle(realRows.map((row) => row % FOLDS));
  let agreeing = 0;
  for (let fold = 0; fold < FOLDS; fold++) {
    const tree = fit(rows.filter((row) => folds[row % rowCount] !== fold));
    agreeing += realRows.filter(
      (row) => folds[row] === fold && answers.agrees(leafFor(tree, features, row), row),
    ).length;
    onProgress?.((fold + 1) / (FOLDS + 1));
  }
  const fidelity = agreeing / rowCount;

  const tree = fit(rows);
  const leaves = realRows.map((row) => leafFor(tree, features, row));
  const { source, ruleCount, inputs } = writeRules({
    ...answers,
    tree,
    columns,
    wanted,
    spellingsOf: (name, category) => spellingsOf(model, table, name, category),
    hasGaps: (column) => features[column].values.some(Number.isNaN),
    comment: `Fitted to a model's predictions for ${countOf(rowCount, "row")}. Fidelity over ${FOLDS} folds: ${fidelity.toFixed(3)}.`,
    conclusionOf(leaf) {
      const own = realRows.filter((row) => leaves[row] === leaf);
      return {
        ...answers.describe(leaf),
        rows: own.length,
        agreeing: own.filter((row) => answers.agrees(leaf, row)).length,
      };
    },
  });
  const notices = [
    ...new GapTally(model.inputs).add(real.columns).notices,
    ...rawColumnsOf(wanted, needsHistory)
      .filter(({ name }) => inputs.includes(name))
      .flatMap(preparationNotices),
  ];
  if (columns.length < all.columns.length)
    notices.push(
      notice(
        "column-left-out",
        'The rules leave out the column "prediction", since their output has that name.',
      ),
    );
  return { fidelity, rules: ruleCount, source, tolerances: answers.tolerances, notices };
}

/** The spellings, in training and in `table`, that the model takes for this category. */
function spellingsOf({ inputs }: Model, table: Table, name: string, category: string): string[] {
  const { preparation, categories } = columnOf(inputs.find((input) => input.name === name)!);
  const spell = spellingReader(preparation, categories);
  const merged = (preparation?.merges ?? []).map(([from]) => from);
  const raw = table.columns.find((column) => column.name === name);
  const seen = [
    ...merged,
    ...truthSpellings(category),
    ...(raw?.type === "text" ? raw.dictionary : []),
  ];
  return [...new Set([category, ...seen.filter((word) => spell(word) === category)])];
}

function featureOf(column: Column): Feature {
  if (column.type !== "text") return { categorical: false, values: column.values };
  return {
    categorical: true,
    values: Float64Array.from(column.codes, (code) => (code < 0 ? NaN : code)),
  };
}

/** What the rules cannot do to one of their inputs. */
function preparationNotices({ name, type, preparation }: ColumnInfo): Notice[] {
  if (preparation?.derived) {
    const derive = [`${name}=${printFormula(preparation.derived.formula)}`];
    const message = `The rules read "${name}", which needs earlier rows, and they see one at a time.`;
    const remedies = [{ text: "Give it to them as a column.", options: { derive } }];
    return [notice("derived-input", message, { remedies })];
  }
  const missing = type === "date" ? strayWordsOf(type, preparation) : [];
  if (missing.length === 0) return [];
  const message = `The rules read "${name}" as dates, and refuse the words that the model takes for a missing one.`;
  const remedies = [{ text: "Treat them as missing when the rules run.", options: { missing } }];
  return [notice("cleaned-input", message, { remedies })];
}
