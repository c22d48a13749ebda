import * as z from "zod";
import { countOf, type Random, ReckonError } from "../../../base";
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
  { rows }: Shape,
  asked: Partial<TreesSettings>,
): KindPlan<TreesSettings> {
  const trees = asked.trees ?? (rows < LEAST_VALIDATED_ROWS ? UNCHECKED_TREES : 2000);
  const usualShrinkage = 0.04 * (rows / 1000) ** 0.2;
  // Few trees must take long steps to get anywhere.
  const neededShrinkage = asked.trees ? Math.min(0.5, 20 / trees) : 0;
  const settings: TreesSettings = {
    trees,
    shrinkage: asked.shrinkage ?? twoDigits(Math.max(usualShrinkage, neededShrinkage)),
    ...sizeOf(asked, rows),
    bins: asked.bins ?? 48,
    leafRows: asked.leafRows ?? 1,
    leafPenalty: asked.leafPenalty ?? 1,
    rowShare: asked.rowShare ?? 0.7,
    columnShare: asked.columnShare ?? 0.75,
  };
  return { settings, structure: `up to ${describeSize(trees, settings)}` };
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
  rows: number,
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
