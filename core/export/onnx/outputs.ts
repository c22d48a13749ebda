import type { ClassOutput, LabelOutput, ModelOutput, ValueOutput } from "../../learning";
import { LEAST_SHARE } from "../../learning";
import type { Graph } from "./graph";

export const OUTPUT_NAMES = ["scores", "prediction"];

/** Turns the body's outputs into scores and a prediction. */
export function addOutputs(graph: Graph, last: string, output: ModelOutput): void {
  if (output.task === "classification") addClasses(graph, last, output);
  else if (output.task === "regression") addValues(graph, last, output);
  else addLabels(graph, last, output);
}

function addClasses(graph: Graph, last: string, output: ClassOutput): void {
  const { classes, normalise, positive, priors, costs } = output;
  const scores = normalise === "softmax" ? softmax(graph, last, output) : shares(graph, last);
  const least = priors?.reduce((a, b) => Math.min(a, b)) ?? 1;
  const merits = priors
    ? graph.node("Mul", [
        scores,
        graph.constant(
          "float",
          priors.map((prior) => least / prior),
        ),
      ])
    : scores;
  const best = (among: string): string => graph.node("ArgMax", [among], { axis: 1, keepdims: 0 });
  let chosen: string;
  if (costs) {
    const prices = classes.flatMap((_, actual) => classes.map((_, at) => Number(at !== actual)));
    for (const [actual, predicted, cost] of costs)
      prices[actual * classes.length + predicted] = cost;
    const matrix = graph.constant("double", prices, [classes.length, classes.length]);
    const expected = graph.node("MatMul", [graph.cast(scores, "double"), matrix]);
    chosen = graph.node("ArgMin", [expected], { axis: 1, keepdims: 0 });
  } else if (positive) {
    const index = graph.constant("int64", [positive.index], []);
    const own = graph.cast(graph.node("Gather", [scores, index], { axis: 1 }), "double");
    const isShort = graph.node("Less", [own, graph.number(positive.cutoff)]);
    // Merits are at most 1, so this leaves the best of the other classes.
    const handicap = graph.constant(
      "float",
      classes.map((_, at) => (at === positive.index ? 2 : 0)),
    );
    chosen = graph.node("Where", [isShort, best(graph.node("Sub", [merits, handicap])), index]);
  } else chosen = best(merits);
  graph.output("scores", scores, "float", [classes.length]);
  graph.output(
    "prediction",
    graph.node("Gather", [graph.texts(classes.map(String)), chosen]),
    "string",
    [],
  );
}

function softmax(graph: Graph, outputs: string, { temperature, priors }: ClassOutput): string {
  let logits = outputs;
  if (temperature) logits = graph.node("Div", [logits, graph.constant("float", [temperature])]);
  if (priors) logits = graph.node("Add", [logits, graph.constant("float", priors.map(Math.log))]);
  return graph.node("Softmax", [logits], { axis: 1 });
}

function shares(graph: Graph, outputs: string): string {
  const parts = graph.node("Add", [outputs, graph.number(LEAST_SHARE)]);
  const total = graph.node("ReduceSum", [parts, graph.constant("int64", [1])]);
  return graph.cast(graph.node("Div", [parts, total]), "float");
}

function addValues(graph: Graph, last: string, { targets }: ValueOutput): void {
  const all = (field: "center" | "scale"): string =>
    graph.constant(
      "double",
      targets.map((target) => target[field]),
    );
  const spread = graph.node("Mul", [graph.cast(last, "double"), all("scale")]);
  const values = graph.node("Add", [spread, all("center")]);
  for (const name of OUTPUT_NAMES) graph.output(name, values, "double", [targets.length]);
}

function addLabels(graph: Graph, scores: string, { labels, threshold }: LabelOutput): void {
  const least = graph.weightedSums(scores, [threshold]);
  const chosen = graph.cast(graph.node("Greater", [scores, least]), "int64");
  graph.output("scores", scores, "float", [labels.length]);
  graph.output("prediction", chosen, "int64", [labels.length]);
}
