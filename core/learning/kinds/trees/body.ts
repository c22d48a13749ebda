import * as z from "zod";
import { type Model, scoreNames } from "../../model/model";
import { LEAF, type Tree, type TreesBody } from "./nodes";

export type TreesModel = Model & TreesBody;

/** Explaining a row recurses this deep. */
const MOST_DEPTH = 1000;

// Checking millions of numbers one schema at a time would take seconds.
const isNumbers = (value: unknown): boolean => Array.isArray(value) && value.every(Number.isFinite);
export const numbers = z.custom<number[]>(isNumbers, "expected a list of numbers");
const cuts = z.custom<Tree["cuts"]>(
  (value) => Array.isArray(value) && value.every((cut) => Number.isFinite(cut) || isNumbers(cut)),
  "expected a list of numbers and lists",
);
const position = z.int().nonnegative();

export const BODY_SCHEMA = {
  start: numbers,
  views: z.array(
    z.object({ input: position, reads: z.union([z.enum(["whole", "nonzero"]), numbers]) }),
  ),
  trees: z.array(
    z.object({
      margin: position.optional(),
      nodes: numbers,
      cuts,
      values: numbers,
      covers: numbers,
    }),
  ),
  link: z.object({ name: z.enum(["exp", "logistic"]), shifts: numbers.optional() }).optional(),
  source: z.enum(["LightGBM", "XGBoost"]).optional(),
};

export function faultIn({
  inputs,
  output,
  start,
  views,
  trees,
  link,
}: TreesModel): string | undefined {
  const outputs = scoreNames(output).length;
  const isClasses = output.task === "classification";
  const fits =
    (start.length === outputs || (isClasses && outputs === 2 && start.length === 1)) &&
    (link?.shifts ?? start).length === start.length &&
    (!isClasses || (!link && output.normalise === "softmax")) &&
    (output.task !== "multilabel" || (link?.name === "logistic" && !link.shifts));
  if (!fits) return "the trees do not fit the output";
  const hasStrayView = views.some(({ input: index, reads }) => {
    const input = inputs.at(index);
    if (!input || typeof reads === "string") return !input;
    return input.type !== "category" || reads.length !== input.categories.length + 1;
  });
  if (hasStrayView) return "the trees do not fit the inputs";
  const features = inputs.length + views.length;
  const unsound = trees.findIndex((tree) => !isSound(tree, features, start.length));
  return unsound < 0 ? undefined : `the parts of tree ${unsound} do not fit together`;
}

function isSound(tree: Tree, features: number, margins: number): boolean {
  const { margin, nodes, cuts, values, covers } = tree;
  const waiting = [0];
  for (const node of nodes) {
    const depth = waiting.pop() ?? Infinity;
    if (depth > MOST_DEPTH || !Number.isInteger(node) || node < LEAF || node >= 2 * features) {
      return false;
    }
    if (node !== LEAF) waiting.push(depth + 1, depth + 1);
  }
  const ascends = (cut: number | number[]): boolean =>
    typeof cut === "number" || cut.every((member, at) => at === 0 || member > cut[at - 1]);
  return (
    waiting.length === 0 &&
    (margin ?? 0) < margins &&
    nodes.length === 2 * cuts.length + 1 &&
    covers.length === cuts.length + 1 &&
    values.length === covers.length * (margin === undefined ? margins : 1) &&
    covers.every((cover) => cover >= 0) &&
    cuts.every(ascends)
  );
}
