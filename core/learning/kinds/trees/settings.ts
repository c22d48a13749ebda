import * as z from "zod";
import { clamp, countOf, type Random, ReckonError } from "../../../base";
import { LEAST_VALIDATED_ROWS } from "../../training/validation";
import type { KindPlan, Recipe, Setting, Shape } from "../kind";

export interface TreesSettings {
  /** The most trees. Training keeps as many as lower the validation loss. */
  trees: number;
  /** The share of each tree's correction that is taken. */
  shrinkage: number;
  /** A symmetric tree asks one question at each level. `leaves` alone means `leafwise`. */
  growth: "symmetric" | "leafwise";
  /** The most questions on the way to a leaf. */
  depth: number;
  /** The most leaves of a tree, up to 256. */
  leaves: number;
  /** About how many thresholds a tree may choose among in a column, up to 255. */
  bins: number;
  /** The fewest sampled rows of a leaf. */
  leafRows: number;
  /** The L2 penalty on the values of leaves. */
  leafPenalty: number;
  /** The share of the rows that choose a tree's splits. */
  rowShare: number;
  /** The share of the columns that a tree may ask about. */
  columnShare: number;
}

/** The kernels number a row's leaf with a byte. */
const MOST_LEAVES = 256;
const MOST_LEVELS = Math.log2(MOST_LEAVES);
/** For too few rows to tell when to stop. */
const UNCHECKED_TREES = 200;
const MANY_ROWS = 10_000;
const ENOUGH_COLUMNS = 250;
/** Additions to histograms that a model may take by default: some seconds' worth, and more for each row. */
const USUAL_WORK = 5e9;
const WORK_PER_ROW = 1e5;
const USUAL_VALUES = 4e6;
/** A file of more could not be read back, and the kernels have 4 GB. */
const MOST_NUMBERS = 4e7;
const MOST_SCORES = 1e8;
const GROWTHS = ["symmetric", "leafwise"];

function whole(label: string, hint: string, least: number, most: number): Setting {
  const wanted = `Give a whole number from ${least} to ${most}`;
  return {
    label,
    hint,
    takes: "whole",
    schema: z.int(wanted).min(least, wanted).max(most, wanted),
  };
}

function share(label: string, hint: string): Setting {
  const wanted = "Give a number above 0, up to 1";
  return { label, hint, takes: "number", schema: z.number(wanted).gt(0, wanted).max(1, wanted) };
}

export const TREES_SETTINGS: Record<keyof TreesSettings, Setting> = {
  trees: whole("Most trees", "Training stops sooner if more do not help.", 1, 100_000),
  shrinkage: share("Shrinkage", "How much of each tree counts; less needs more trees."),
  growth: {
    label: "Growth",
    hint: "One question for each level, or the best leaf first.",
    takes: GROWTHS,
    schema: z.enum(GROWTHS),
  },
  depth: whole("Depth", "The most questions on the way to a leaf.", 1, MOST_LEAVES - 1),
  leaves: whole("Leaves", "The most in one tree.", 2, MOST_LEAVES),
  bins: whole("Bins", "The thresholds that a tree may try in a column.", 2, 255),
  leafRows: whole("Rows in a leaf", "The fewest that a leaf may have.", 1, 1_000_000),
  leafPenalty: {
    label: "Leaf penalty",
    hint: "More keeps the values of small leaves nearer 0.",
    takes: "number",
    schema: z.number().min(0, "Give a number, 0 or more").max(1e9),
  },
  rowShare: share("Share of rows", "The rows that choose each tree's splits."),
  columnShare: share("Share of columns", "The columns that each tree may ask about."),
};

const twoDigits = (value: number): number => Number(value.toPrecision(2));

export function planTrees(
  _: string,
  shape: Shape,
  asked: Partial<TreesSettings>,
): KindPlan<TreesSettings> {
  const { rows, outputs } = shape;
  const columns = shape.columns?.length ?? shape.inputs;
  const size = sizeOf(asked, rows);
  const columnShare = asked.columnShare ?? twoDigits(clamp(ENOUGH_COLUMNS / columns, 0.1, 0.75));
  const trees = asked.trees ?? affordableTrees(shape, columns * columnShare, size.leaves);
  if (trees * size.leaves * (outputs + 2) > MOST_NUMBERS || rows * outputs > MOST_SCORES) {
    const what = `${describeSize(trees, size)} for ${countOf(outputs, "output")} and ${countOf(rows, "row")}`;
    throw new ReckonError(`A model of ${what} is too large for memory.`, {
      hint: "Use fewer trees, leaves or classes.",
    });
  }
  // Few trees must take long steps to get anywhere.
  const needed = asked.trees || rows >= LEAST_VALIDATED_ROWS ? Math.min(0.5, 20 / trees) : 0;
  const settings: TreesSettings = {
    trees,
    shrinkage: asked.shrinkage ?? twoDigits(Math.max(needed, 0.04 * (rows / 1000) ** 0.2)),
    ...size,
    bins: asked.bins ?? 48,
    leafRows: asked.leafRows ?? 1,
    leafPenalty: asked.leafPenalty ?? 1,
    rowShare: asked.rowShare ?? 0.7,
    columnShare,
  };
  return { settings, structure: `up to ${describeSize(trees, size)}` };
}

/** Fewer than usual where many classes or columns would take minutes, or fill a file too large. */
function affordableTrees({ rows, outputs }: Shape, columns: number, leaves: number): number {
  if (rows < LEAST_VALIDATED_ROWS) return UNCHECKED_TREES;
  const planes = Math.min(8, Math.ceil((outputs + 2) / 4));
  const work = (rows + 100 * leaves) * columns * planes + 4 * rows * outputs;
  const affordable = Math.min(
    (USUAL_WORK + rows * WORK_PER_ROW) / work,
    USUAL_VALUES / (leaves * outputs),
  );
  return clamp(twoDigits(affordable), 50, 2000);
}

type Size = Pick<TreesSettings, "growth" | "depth" | "leaves">;

function sizeOf(asked: Partial<Size>, rows: number): Size {
  const isLeafwise = asked.leaves !== undefined || (asked.depth ?? 0) > MOST_LEVELS;
  const growth = asked.growth ?? (isLeafwise ? "leafwise" : "symmetric");
  if (growth === "leafwise") {
    const most = Math.min(2 ** (asked.depth ?? MOST_LEVELS), MOST_LEAVES);
    const leaves = Math.min(asked.leaves ?? (asked.depth ? most : 31), most);
    return { growth, leaves, depth: asked.depth ?? leaves - 1 };
  }
  if ((asked.depth ?? 0) > MOST_LEVELS) {
    throw new ReckonError(`A symmetric tree can be at most ${MOST_LEVELS} deep.`, {
      remedies: [{ text: "Grow the best leaf first.", options: { growth: "leafwise" } }],
    });
  }
  const levels = Math.floor(Math.log2(asked.leaves ?? MOST_LEAVES));
  const depth = Math.min(asked.depth ?? (asked.leaves ? levels : rows < MANY_ROWS ? 6 : 7), levels);
  return { growth, depth, leaves: 2 ** depth };
}

export function describeSize(trees: number, { growth, depth, leaves }: Size): string {
  return `${countOf(trees, "tree")} of ${growth === "symmetric" ? `depth ${depth}` : `${leaves} leaves`}`;
}

export function varyTrees(
  recipe: Recipe<TreesSettings>,
  { rows }: Shape,
  random?: Random,
): Partial<TreesSettings> {
  const { shrinkage, growth, depth, leaves, bins, leafRows, leafPenalty, rowShare, columnShare } =
    recipe;
  if (!random) {
    return { shrinkage, growth, depth, leaves, bins, leafRows, leafPenalty, rowShare, columnShare };
  }
  const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
  const scaled = (value: number, most: number): number =>
    twoDigits(value * most ** random.between(-1, 1));
  return {
    shrinkage: Math.min(1, scaled(shrinkage, 2)),
    ...sizeOf(
      pick<Partial<Size>>({ depth: 2 + random.below(7) }, { leaves: pick(4, 8, 16, 32, 64) }),
      rows,
    ),
    bins: pick(16, 32, 64, 255),
    leafRows: pick(1, 1, 4, 16),
    leafPenalty: scaled(leafPenalty || 1, 10),
    rowShare: pick(0.4, 0.6, 0.8, 1),
    columnShare: pick(0.4, 0.7, 1),
  };
}
