// XGBoost's JSON file. Its numbers are single precision, and so are its comparisons.
import * as z from "zod";
import { countTo, tryParseJson } from "../../../../base";
import { numbers, type TreesModel } from "../body";
import { checkedCount, damaged, type ForeignColumn, type ForeignNode, Forest } from "./parts";
import { type Objective, objectiveIn, refuse } from "./parts";

const OBJECTIVES: Record<string, Objective> = {
  "reg:squarederror reg:linear reg:squaredlogerror reg:pseudohubererror": ["regression"],
  "reg:absoluteerror reg:quantileerror binary:logitraw": ["regression"],
  "rank:pairwise rank:ndcg rank:map": ["regression"],
  "count:poisson reg:gamma reg:tweedie survival:cox survival:aft": ["regression", "exp"],
  "reg:logistic": ["regression", "logistic"],
  "binary:logistic": ["classification", "logistic"],
  "multi:softprob multi:softmax": ["classification"],
};

const count = z.coerce.number();
const list = z.custom<number[]>(Array.isArray, "expected a list");

const treeSchema = z.object({
  left_children: numbers,
  right_children: numbers,
  split_indices: numbers,
  split_conditions: list,
  default_left: list,
  sum_hessian: numbers.default([]),
  base_weights: list.default([]),
  leaf_weights: numbers.optional(),
  categories: numbers.default([]),
  categories_nodes: numbers.default([]),
  categories_segments: numbers.default([]),
  categories_sizes: numbers.default([]),
  tree_param: z.object({ size_leaf_vector: count.default(1) }),
});

const forestSchema = z.object({
  trees: z.array(treeSchema),
  tree_info: numbers,
  weight_drop: numbers.optional(),
  iteration_indptr: numbers.optional(),
  gbtree_model_param: z.object({ num_parallel_tree: count.default(1) }),
  cats: z
    .object({ enc: z.array(z.object({ offsets: numbers.optional(), values: numbers })) })
    .optional(),
});

const fileSchema = z.object({
  learner: z.object({
    attributes: z.object({ best_iteration: count, scikit_learn: z.string() }).partial().default({}),
    feature_names: z.array(z.string()).default([]),
    feature_types: z.array(z.string()).default([]),
    objective: z.object({ name: z.string() }),
    learner_model_param: z.object({
      base_score: z.string(),
      num_feature: count,
      num_class: count.default(0),
      num_target: count.default(1),
    }),
    gradient_booster: z.object({
      model: forestSchema.optional(),
      gbtree: z.object({ model: forestSchema }).optional(),
      weight_drop: numbers.default([]),
    }),
  }),
});

export function readXgBoost(text: string): TreesModel {
  const learner = learnerIn(text);
  const { attributes, gradient_booster: booster, learner_model_param: sizes } = learner;
  const model = booster.model ?? booster.gbtree?.model ?? damaged("it has no trees");
  const margins = checkedCount(Math.max(sizes.num_class, sizes.num_target), "outputs");
  const [task, link] = objectiveIn(OBJECTIVES, learner.objective.name);
  const columns = Array.from(
    countTo(checkedCount(sizes.num_feature, "features")),
    (at): ForeignColumn => ({
      name: learner.feature_names[at] ?? `f${at}`,
      range: learner.feature_types[at] === "i" ? [0, 1] : undefined,
      categories: categoriesOf(model.cats?.enc[at]),
    }),
  );
  // The classes for scikit-learn predict with the best round, and a plain booster with the last.
  const rounds =
    1 + ((attributes.scikit_learn ? attributes.best_iteration : undefined) ?? Infinity);
  const used =
    model.iteration_indptr?.[rounds] ??
    rounds * margins * model.gbtree_model_param.num_parallel_tree;
  const forest = new Forest(columns);
  model.trees.slice(0, used).forEach((tree, index) => {
    const margin =
      tree.tree_param.size_leaf_vector > 1 ? undefined : (model.tree_info[index] ?? -1);
    forest.add(
      margin,
      tree.left_children.length,
      nodeReader(tree, (model.weight_drop ?? booster.weight_drop)[index] ?? 1),
    );
  });
  const bases = sizes.base_score.replace(/[[\]]/g, "").split(",").map(Number);
  const start = Array.from(countTo(margins), (at) =>
    marginOf(bases[bases.length > 1 ? at : 0], link),
  );
  const isClasses = task === "classification" && !(link && margins > 1);
  return forest.toModel(isClasses || task === "regression" ? task : "multilabel", {
    start,
    link: link && !isClasses ? { name: link } : undefined,
    source: "XGBoost",
  });
}

function learnerIn(text: string): z.infer<typeof fileSchema>["learner"] {
  if (/"name"\s*:\s*"gblinear"/.test(text)) {
    refuse("The model is XGBoost's gblinear, which has no trees.", "Train it with gbtree or dart.");
  }
  // XGBoost writes NaN and Infinity, which are no JSON.
  const json =
    tryParseJson(text) ??
    tryParseJson(
      text.replace(/(?<=[[,]\s?)(NaN|-?Infinity)(?=[,\]])/g, (word) =>
        word.replace("NaN", "null").replace("Infinity", "1e999"),
      ),
    ) ??
    damaged("its JSON is broken or cut short");
  const { data, error } = fileSchema.safeParse(json);
  return (
    data?.learner ??
    damaged(`${error?.issues[0].path.join(".")} is wrong (${error?.issues[0].message})`)
  );
}

function marginOf(base: number, link: Objective[1]): number {
  const { fround, log } = Math;
  if (link === "logistic") return fround(-log(fround(fround(1 / fround(base)) - 1)));
  return fround(link ? log(fround(base)) : base);
}

/** Texts are bytes in a row, with the offset of each. */
function categoriesOf(stored?: {
  offsets?: number[];
  values: number[];
}): ForeignColumn["categories"] {
  if (!stored?.values.length) return undefined;
  const { offsets, values } = stored;
  if (!offsets) return values;
  if (offsets.some((offset, at) => offset < (offsets[at - 1] ?? 0)))
    damaged("its categories overlap");
  const bytes = Uint8Array.from(values);
  const decoder = new TextDecoder();
  return offsets.slice(1).map((end, at) => decoder.decode(bytes.subarray(offsets[at], end)));
}

function nodeReader(
  tree: z.infer<typeof treeSchema>,
  weight: number,
): (node: number) => ForeignNode {
  const { left_children: lefts, right_children: rights, split_conditions: conditions } = tree;
  const width = tree.tree_param.size_leaf_vector;
  const listOf = new Map(tree.categories_nodes.map((node, at) => [node, at]));
  let unread = tree.categories.length + tree.base_weights.length + (tree.leaf_weights?.length ?? 0);
  const part = (all: number[], from: number, length: number): number[] =>
    (unread -= length) >= 0 && length >= 0
      ? all.slice(from, from + length)
      : damaged("a tree's lists overlap");
  return (node) => {
    if (lefts[node] === -1) {
      const values =
        width > 1
          ? part(
              tree.leaf_weights ?? tree.base_weights,
              width * (tree.leaf_weights ? rights[node] : node),
              width,
            )
          : [conditions[node]];
      const cover = tree.sum_hessian[node] ?? 1;
      return {
        values: values.map((value) => Math.fround(Math.fround(value) * Math.fround(weight))),
        cover,
      };
    }
    const input = tree.split_indices[node];
    const gapsGoLeft = Boolean(tree.default_left[node]);
    const at = listOf.get(node);
    if (at === undefined) {
      return {
        input,
        gapsGoLeft,
        cut: largestBelow(conditions[node]),
        sides: [lefts[node], rights[node]],
      };
    }
    // Its list is of those that go right.
    const cut = part(tree.categories, tree.categories_segments[at], tree.categories_sizes[at]).sort(
      (a, b) => a - b,
    );
    return { input, gapsGoLeft: !gapsGoLeft, cut, sides: [rights[node], lefts[node]] };
  };
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);
const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);

/** The largest double that is below `limit` when both are rounded to single precision. */
function largestBelow(limit: number): number {
  const rounded = (single[0] = Math.fround(limit ?? NaN));
  if (!Number.isFinite(rounded)) return rounded;
  if (rounded === 0) single[0] = -(2 ** -149);
  else singleBits[0] += rounded > 0 ? -1 : 1;
  double[0] = (single[0] + rounded) / 2;
  if (Math.fround(double[0]) === rounded) doubleBits[0] += double[0] > 0 ? -1n : 1n;
  return double[0];
}
