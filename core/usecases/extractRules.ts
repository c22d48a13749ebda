import { countOf, notice, type Notice, Random, ReckonError } from "../base";
import { type Column, findColumn, spellingReader, type Table } from "../data";
import { columnOf, GapTally, inputColumns, type Model, scoreNames } from "../learning";
import type { Feature, TreeNode } from "../rules";
import { answersOf, fitTree, leafFor, withNeighbours, writeRules } from "../rules";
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

  const columns = all.columns.filter(({ name }) => name !== "prediction");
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
  const { source, ruleCount, used } = writeRules({
    ...answers,
    tree,
    columns,
    spellingsOf: (name, category) => spellingsOf(model, findColumn(table, name), category),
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
    ...preparationNotices(model, used),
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

/** The spellings, in training and in `raw`, that the model takes for this category. */
function spellingsOf({ inputs }: Model, raw: Column, category: string): string[] {
  const { preparation, categories } = columnOf(inputs.find(({ name }) => name === raw.name)!);
  const spell = spellingReader(preparation, categories);
  const merged = (preparation?.merges ?? []).map(([from]) => from);
  const seen = [...merged, ...(raw.type === "text" ? raw.dictionary : [])];
  return [...new Set([category, ...seen.filter((word) => spell(word) === category)])];
}

function featureOf(column: Column): Feature {
  if (column.type !== "text") return { categorical: false, values: column.values };
  return {
    categorical: true,
    values: Float64Array.from(column.codes, (code) => (code < 0 ? NaN : code)),
  };
}

function preparationNotices({ inputs }: Model, used: Column[]): Notice[] {
  return inputs.flatMap(({ name, preparation = {} }) => {
    const { derived, missing = [] } = preparation;
    if (!used.some((column) => column.name === name)) return [];
    if (derived)
      return notice(
        "derived-input",
        `The rules read "${name}", which is derived from other columns: give it to them as a column.`,
      );
    return missing.length > 0
      ? notice(
          "cleaned-input",
          `"${name}" was cleaned for the model (some values count as missing), and the rules expect it cleaned alike.`,
        )
      : [];
  });
}
