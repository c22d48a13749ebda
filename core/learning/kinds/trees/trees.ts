import { countOf, sum } from "../../../base";
import { pythonForward } from "../../../formula";
import { scoreNames } from "../../model/model";
import type { ModelKind } from "../kind";
import { BODY_SCHEMA, faultIn, type TreesModel } from "./body";
import { createEffects } from "./effects";
import { foreignFiles } from "./foreign/foreign";
import { createForward } from "./forward";
import { EFFECTS_SOURCE } from "./generated/effectsSource";
import { FORWARD_SOURCE } from "./generated/forwardSource";
import type { TreesBody } from "./nodes";
import { treesToOnnx } from "./onnx";
import { planTrees, TREES_SETTINGS, type TreesSettings, varyTrees } from "./settings";
import { treesInSql } from "./sql";
import { linkedBounds, sumsOf } from "./sums";
import { fit } from "./training/fit";

/** A step down a tree takes about as long as this many of a network's multiplications. */
const STEP_COST = 20;

/** Gradient-boosted decision trees. */
export const trees: ModelKind<TreesBody, TreesSettings> = {
  title: "Trees",
  structureHint: "Each tree corrects those before it. Training keeps as many as help.",
  step: "round",
  algorithms: ["trees"],
  settings: TREES_SETTINGS,
  body: BODY_SCHEMA,
  faultIn,
  foreign: foreignFiles,

  plan: planTrees,
  fit,
  recruits: true,
  vary: varyTrees,

  forward: (model) => createForward(...partsOf(model)),
  effects: (model) => createEffects(...partsOf(model)),
  sums: sumsOf,
  bounds: linkedBounds,
  cost: ({ trees }) => STEP_COST * sum(trees.map(({ nodes }) => Math.log2(nodes.length + 1))) + 1,
  describe({ trees, source }) {
    const leaves = countOf(sum(trees.map(({ covers }) => covers.length)), "leaf", "leaves");
    const origin = source ? ` It was trained by ${source}.` : "";
    return `The model adds up ${countOf(trees.length, "boosted tree")}, with ${leaves} in all.${origin}`;
  },
  exports: {
    js: (model) => `${FORWARD_SOURCE}(...${JSON.stringify(partsOf(model))})`,
    effects: (model) => `${EFFECTS_SOURCE}(...${JSON.stringify(partsOf(model))})`,
    onnx: treesToOnnx,
    sql: treesInSql,
    python: ({ start, views, trees, link, source, output }) =>
      pythonForward("_trees", {
        ...{ start, views, link, outputs: scoreNames(output).length, single: source === "XGBoost" },
        trees: trees.map(({ margin, nodes, cuts, values }) => ({ margin, nodes, cuts, values })),
      }),
  },
};

function partsOf(model: TreesModel): Parameters<typeof createForward> {
  const { start, views, trees, link, source, inputs, output } = model;
  return [{ start, views, trees, link, source }, inputs.length, scoreNames(output).length];
}
