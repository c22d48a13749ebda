import { scoreNames } from "../../model/model";
import type { OnnxGraph } from "../kind";
import type { TreesModel } from "./body";
import { layOut, LEAF, NEARLY_ZERO, type Tree, type View } from "./nodes";

/** Compares and sums doubles. The operator gives the sum of the trees as a float. */
export function treesToOnnx(
  model: TreesModel,
  graph: OnnxGraph,
  values: readonly string[],
): string {
  const { start, views, trees, link, output } = model;
  const doubles = (numbers: number[]): string => graph.constant("double", numbers);
  const features = [...values, ...views.map((view) => viewOf(graph, view, values[view.input]))];
  const outputs = scoreNames(output).length;
  const first = outputs - start.length;
  const bare = { nodes: [LEAF], cuts: [], values: start.map(() => 0), covers: [1] };
  const sums = graph.node("TreeEnsembleRegressor", [graph.node("Concat", features, { axis: 1 })], {
    n_targets: outputs,
    ...attributesOf(trees.length > 0 ? trees : [bare], first),
  });
  let result = graph.node("Add", [
    graph.cast(sums, "double"),
    doubles(first ? [0, ...start] : start),
  ]);
  if (link) result = graph.node(link.name === "exp" ? "Exp" : "Sigmoid", [result]);
  if (link?.shifts) result = graph.node("Add", [result, doubles(link.shifts)]);
  return output.task === "regression" ? result : graph.cast(result, "float");
}

function viewOf(graph: OnnxGraph, { reads }: View, value: string): string {
  const number = (constant: number): string => graph.constant("double", [constant]);
  if (typeof reads !== "string") {
    const isPresent = graph.node("Equal", [value, value]);
    const position = graph.node("Where", [isPresent, value, number(reads.length - 1)]);
    return graph.node("Gather", [graph.constant("double", reads), graph.cast(position, "int64")]);
  }
  const size = graph.node("Abs", [value]);
  const isBeyond = (limit: number): string => graph.node("Greater", [size, number(limit)]);
  if (reads === "nonzero") return graph.node("Where", [isBeyond(NEARLY_ZERO), value, number(NaN)]);
  const whole = graph.cast(graph.cast(value, "int64"), "double");
  return graph.node("Where", [isBeyond(-1), whole, value]);
}

function attributesOf(trees: Tree[], firstOutput: number): Parameters<OnnxGraph["node"]>[2] {
  const { roots, lefts, asks, limits, lists, leaves } = layOut(trees);
  type Node = {
    tree: number;
    id: number;
    mode: string;
    ask: number;
    value: number;
    yes: number;
    no: number;
  };
  const nodes: Node[] = [];
  const targets: { tree: number; id: number; output: number; value: number }[] = [];
  trees.forEach(({ margin = 0, values, covers, nodes: { length } }, tree) => {
    const root = roots[tree];
    const width = values.length / covers.length;
    let spare = length;
    for (let node = root; node < root + length; node++) {
      const id = node - root;
      const yes = lefts[node] - root;
      const common = { tree, id, ask: asks[node], yes, no: yes + 1 };
      if (yes === id) {
        nodes.push({ ...common, mode: "LEAF", value: 0, yes: 0, no: 0 });
        for (let at = 0; at < width; at++) {
          const value = values[leaves[node] * width + at];
          targets.push({ tree, id, output: firstOutput + margin + at, value });
        }
      } else if (!lists.has(node))
        nodes.push({ ...common, mode: "BRANCH_LEQ", value: limits[node] });
      else {
        // A list is a chain of tests for equality. No category is a half.
        const members = lists.get(node)!.length > 0 ? lists.get(node)! : [0.5];
        members.forEach((value, at) => {
          const own = at === 0 ? id : spare++;
          const no = at === members.length - 1 ? common.no : spare;
          nodes.push({ ...common, mode: "BRANCH_EQ", value, id: own, no });
        });
      }
    }
  });
  return {
    nodes_treeids: nodes.map(({ tree }) => tree),
    nodes_nodeids: nodes.map(({ id }) => id),
    nodes_modes: nodes.map(({ mode }) => mode),
    nodes_featureids: nodes.map(({ ask }) => ask >> 1),
    nodes_missing_value_tracks_true: nodes.map(({ ask }) => ask & 1),
    nodes_values_as_tensor: Float64Array.from(nodes, ({ value }) => value),
    nodes_truenodeids: nodes.map(({ yes }) => yes),
    nodes_falsenodeids: nodes.map(({ no }) => no),
    target_treeids: targets.map(({ tree }) => tree),
    target_nodeids: targets.map(({ id }) => id),
    target_ids: targets.map(({ output }) => output),
    target_weights_as_tensor: Float64Array.from(targets, ({ value }) => value),
  };
}
