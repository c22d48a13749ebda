// LightGBM's text file: lines of `key=value`, in a header and a block for each tree.
import * as z from "zod";
import { tryParseJson } from "../../../../base";
import type { TreesModel } from "../body";
import { checkedCount, damaged, type ForeignColumn, type ForeignNode, Forest } from "./parts";
import { type Objective, objectiveIn, refuse } from "./parts";

const OBJECTIVES: Record<string, Objective> = {
  "regression regression_l1 huber fair quantile mape lambdarank rank_xendcg custom": ["regression"],
  "poisson gamma tweedie": ["regression", "exp"],
  cross_entropy: ["regression", "logistic"],
  "binary multiclass": ["classification"],
  // Its scores do not add up to 1.
  multiclassova: ["multilabel", "logistic"],
};

// The parts of a split's `decision_type`.
const [IS_CATEGORY, DEFAULT_IS_LEFT] = [1, 2];
const [NOTHING_MISSING, ZERO_MISSING] = [0, 1];

type Fields = Map<string, string>;

export function readLightGbm(text: string): TreesModel {
  const end = text.search(/^end of trees/m);
  if (end < 0) damaged("it is cut short");
  const [header, ...blocks] = text
    .slice(0, end)
    .split(/^Tree=/m)
    .map(fieldsOf);
  const [name, ...options] = (header.get("objective") || "custom").split(" ");
  const [task, link] = objectiveIn(OBJECTIVES, options.includes("sqrt") ? `${name} sqrt` : name);
  const margins = checkedCount(Number(header.get("num_tree_per_iteration") ?? 1), "outputs");
  const sigmoid = Number(options.find((option) => option.startsWith("sigmoid:"))?.slice(8) ?? 1);
  const factor = header.has("average_output") ? (sigmoid * margins) / blocks.length : sigmoid;
  const forest = new Forest(columnsOf(header, text.slice(end)));
  blocks.forEach((block, index) => {
    if (block.get("is_linear") === "1") {
      refuse("The model's leaves are linear models.", "Train it without linear_tree.");
    }
    const values = numbersOf(block, "leaf_value").map((value) => value * factor);
    forest.add(index % margins, 2 * values.length - 1, nodeReader(block, values));
  });
  const start = new Array<number>(margins).fill(0);
  return forest.toModel(task, { start, link: link && { name: link }, source: "LightGBM" });
}

function fieldsOf(block: string): Fields {
  return new Map(
    block.split(/\r?\n/).map((line) => {
      const [key] = line.split("=", 1);
      return [key, line.slice(key.length + 1)];
    }),
  );
}

function numbersOf(fields: Fields, key: string): number[] {
  const words = fields.get(key)?.match(/\S+/g) ?? [];
  return words.map((word) => Number(word.replace("inf", "Infinity")));
}

/** Splits count from 0, and leaves down from −1. */
function nodeReader(block: Fields, values: number[]): (node: number) => ForeignNode {
  const [inputs, cuts, types, lefts, rights, covers, bounds, bits] = [
    ...["split_feature", "threshold", "decision_type", "left_child", "right_child"],
    ...["leaf_count", "cat_boundaries", "cat_threshold"],
  ].map((key) => numbersOf(block, key));
  let unread = bits.length;
  return (node) => {
    const leaf = values.length === 1 ? 0 : ~node;
    if (leaf >= 0) return { values: [values[leaf]], cover: covers[leaf] ?? 1 };
    const cut = cuts[node];
    const split = { input: inputs[node], sides: [lefts[node], rights[node]] as [number, number] };
    if (types[node] & IS_CATEGORY) {
      const words = bits.slice(bounds[cut], bounds[cut + 1]);
      if (words.length === 0 || (unread -= words.length) < 0)
        damaged("a split's categories are lost");
      return { ...split, cut: setBits(words), gapsGoLeft: false };
    }
    const missing = types[node] >> 2;
    const gapsGoLeft = missing === NOTHING_MISSING ? 0 <= cut : (types[node] & DEFAULT_IS_LEFT) > 0;
    return { ...split, cut, gapsGoLeft, reads: missing === ZERO_MISSING ? "nonzero" : undefined };
  };
}

function setBits(words: number[]): number[] {
  const members: number[] = [];
  words.forEach((word, at) => {
    for (let bit = 0; word !== 0 && bit < 32; bit++)
      if ((word >>> bit) & 1) members.push(32 * at + bit);
  });
  return members;
}

const listsSchema = z.array(z.array(z.union([z.string(), z.number(), z.boolean()]))).nullable();

function columnsOf(header: Fields, tail: string): ForeignColumn[] {
  const names = header.get("feature_names")?.split(" ") ?? [];
  const infos = header.get("feature_infos")?.split(" ") ?? [];
  if (infos.length !== checkedCount(names.length, "features"))
    damaged("its features do not fit together");
  const columns = names.map((name, at): ForeignColumn => {
    const [min, max] = /^\[(.*):(.*)]$/.exec(infos[at])?.slice(1).map(Number) ?? [];
    return Number.isFinite(max - min) ? { name, range: [min, max] } : { name };
  });
  const json = /^pandas_categorical:(.*)/m.exec(tail)?.[1] ?? "null";
  const { success, data: lists } = listsSchema.safeParse(tryParseJson(json));
  if (!success) damaged("its pandas_categorical is not a list of lists");
  if (!lists?.length) return columns;
  const declared = /^\[categorical_feature: ([\d,]+)]/m.exec(tail)?.[1].split(",").map(Number);
  ownersOf(lists, columns, infos, new Set(declared)).forEach((owner, at) => {
    columns[owner].categories = lists[at];
  });
  return columns;
}

/**
 * The file lists the categories of pandas' columns in order, but not which columns those were. An
 * ordered one became a range of numbers, and a column of integers may have been declared a category.
 */
function ownersOf(
  lists: unknown[][],
  columns: ForeignColumn[],
  infos: string[],
  declared: Set<number>,
): number[] {
  const isCategory = infos.map((info, at) => declared.has(at) || /^-?\d/.test(info));
  const largest = infos.map((info, at) => {
    const { range } = columns[at];
    if (range) return range[0] >= 0 && range.every(Number.isInteger) ? range[1] : Infinity;
    return info.split(":").reduce((most, code) => Math.max(most, Number(code) || 0), -1);
  });
  const fits = (list: number, at: number): boolean => largest[at] < Math.max(1, lists[list].length);
  const fills = (list: number, at: number): boolean => largest[at] === lists[list].length - 1;
  /** The one way to place the lists where `may` allows: the earliest, if it is also the latest. */
  const onlyWay = (may: (list: number, at: number) => boolean): number[] | undefined => {
    const [early, late] = [[] as number[], [] as number[]];
    for (let at = 0, back = columns.length - 1; back >= 0; at++, back--) {
      if (early.length < lists.length && may(early.length, at)) early.push(at);
      if (late.length < lists.length && may(lists.length - 1 - late.length, back)) late.push(back);
    }
    return early.length === lists.length && String(early) === String(late.reverse())
      ? early
      : undefined;
  };
  return (
    onlyWay((list, at) => isCategory[at] && fits(list, at)) ??
    onlyWay((list, at) => fills(list, at) || (isCategory[at] && fits(list, at))) ??
    onlyWay(fits) ??
    refuse(
      "The file does not tell which columns its lists of categories belong to.",
      "Train with just the columns of the type category as categorical_feature.",
    )
  );
}
