import { type ColumnInfo, sentinelsOf, sourceOf } from "../../data";
import { printOnnx } from "../../formula";
import { columnOf, type Model } from "../../learning";
import { categoryPosition } from "./categories";
import type { Graph } from "./graph";
import type { OnnxInput } from "./inputs";

/** Adds the graph's inputs, and makes from them the value of each of the model's. */
export function encodeInputs(graph: Graph, inputs: readonly OnnxInput[], model: Model): string[] {
  const strings = new Map<string, string>();
  const doubles = new Map<string, string>();
  for (const { column, name, type } of inputs) {
    if (type === "category") strings.set(column.name, graph.input(name, "string"));
    else {
      const sentinels = sentinelsOf(type, column.preparation);
      doubles.set(column.name, without(graph, graph.input(name, "double"), sentinels));
    }
  }
  const valueOf = ({ name, preparation: { derived } = {} }: ColumnInfo): string =>
    derived
      ? printOnnx(derived.formula, (source) => valueOf(sourceOf(derived, source)), graph)
      : doubles.get(name)!;
  return model.inputs.map((input) => {
    if (input.type === "category") {
      const position = categoryPosition(graph, strings.get(input.name)!, input);
      return without(graph, graph.cast(position, "double"), [-1]);
    }
    // x − x is NaN for an infinity, which counts as missing.
    const value = valueOf(columnOf(input));
    return graph.node("Add", [graph.node("Sub", [value, value]), value]);
  });
}

function without(graph: Graph, value: string, sentinels: readonly number[]): string {
  return sentinels.reduce((rest, sentinel) => {
    const isSentinel = graph.node("Equal", [rest, graph.number(sentinel)]);
    return graph.node("Where", [isSentinel, graph.number(NaN), rest]);
  }, value);
}
