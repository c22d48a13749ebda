import { type ColumnInfo, sentinelsOf, sourceOf } from "../../data";
import { printOnnx } from "../../formula";
import type { CategoryInput, Model, NumberInput, OnnxUnits } from "../../learning";
import { columnOf, LARGEST_UNIT, unitCount } from "../../learning";
import { categoryPosition } from "./categories";
import type { Graph } from "./graph";
import type { OnnxInput } from "./inputs";

interface Placed<Input> {
  input: Input;
  offset: number;
}

/** Adds the graph's inputs, and makes the first layer's from them. */
export function encodeInputs(graph: Graph, inputs: readonly OnnxInput[], model: Model): OnnxUnits {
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
  const numbers: Placed<NumberInput>[] = [];
  const blocks: OnnxUnits[] = [];
  let offset = 0;
  for (const input of model.inputs) {
    if (input.type !== "category") numbers.push({ input, offset });
    else blocks.push(...encodeCategory(graph, strings.get(input.name)!, { input, offset }));
    offset += unitCount(input);
  }
  if (numbers.length > 0) blocks.push(...encodeNumbers(graph, valueOf, numbers));
  return {
    value: graph.node(
      "Concat",
      blocks.map(({ value }) => value),
      { axis: 1 },
    ),
    positions: blocks.flatMap(({ positions }) => positions),
  };
}

function without(graph: Graph, value: string, sentinels: readonly number[]): string {
  return sentinels.reduce((rest, sentinel) => {
    const isSentinel = graph.node("Equal", [rest, graph.number(sentinel)]);
    return graph.node("Where", [isSentinel, graph.number(NaN), rest]);
  }, value);
}

/** All numbers go through the same few nodes, however many columns there are. */
function encodeNumbers(
  graph: Graph,
  valueOf: (column: ColumnInfo) => string,
  numbers: Placed<NumberInput>[],
): OnnxUnits[] {
  const all = (field: "median" | "center" | "scale"): string =>
    graph.constant(
      "double",
      numbers.map(({ input }) => input[field]),
    );
  const columns = numbers.map(({ input }) => valueOf(columnOf(input)));
  const raw = graph.node("Concat", columns, { axis: 1 });
  // x − x is NaN for an infinity, which counts as missing.
  const isPresent = graph.node("Equal", [graph.node("Sub", [raw, raw]), graph.number(0)]);
  const filled = graph.node("Where", [isPresent, raw, all("median")]);
  const scaled = graph.node("Div", [graph.node("Sub", [filled, all("center")]), all("scale")]);
  const limits = [-LARGEST_UNIT, LARGEST_UNIT].map((limit) =>
    graph.constant("double", [limit], []),
  );
  const value = graph.cast(graph.node("Clip", [scaled, ...limits]), "float");
  const values = { value, positions: numbers.map(({ offset }) => offset) };
  const flagged = numbers.flatMap(({ input }, index) => (input.flagged ? [index] : []));
  if (flagged.length === 0) return [values];
  const gaps = graph.cast(graph.node("Not", [isPresent]), "float");
  const flags = graph.node("Gather", [gaps, graph.constant("int64", flagged)], { axis: 1 });
  return [values, { value: flags, positions: flagged.map((index) => numbers[index].offset + 1) }];
}

function encodeCategory(
  graph: Graph,
  name: string,
  { input, offset }: Placed<CategoryInput>,
): OnnxUnits[] {
  const position = categoryPosition(graph, name, input);
  const gap = graph.cast(graph.node("Less", [position, graph.constant("int64", [0])]), "float");
  const indices = input.categories.map((_, index) => index);
  const flag = input.flagged ? [{ value: gap, positions: [offset + indices.length] }] : [];
  if (indices.length === 0) return flag;
  const chosen = graph.cast(
    graph.node("Equal", [position, graph.constant("int64", indices)]),
    "float",
  );
  const shares = graph.node("Mul", [gap, graph.constant("float", input.shares)]);
  const value = graph.node("Add", [chosen, shares]);
  return [{ value, positions: indices.map((index) => offset + index) }, ...flag];
}
