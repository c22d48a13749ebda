import type { OnnxGraph } from "../kinds/kind";
import type { CategoryInput, ModelInput, NumberInput } from "./model";
import { LARGEST_UNIT, unitCount } from "./units";

/** Floats [N, units], and which of the model's units each of their columns is. */
interface OnnxUnits {
  value: string;
  positions: number[];
}

interface Placed<Input> {
  input: Input;
  value: string;
  offset: number;
}

/** `writeUnits` in ONNX. */
export function onnxUnits(
  graph: OnnxGraph,
  inputs: readonly ModelInput[],
  values: readonly string[],
): OnnxUnits {
  const numbers: Placed<NumberInput>[] = [];
  const blocks: OnnxUnits[] = [];
  let offset = 0;
  inputs.forEach((input, index) => {
    const value = values[index];
    if (input.type !== "category") numbers.push({ input, value, offset });
    else blocks.push(...encodeCategory(graph, { input, value, offset }));
    offset += unitCount(input);
  });
  if (numbers.length > 0) blocks.push(...encodeNumbers(graph, numbers));
  const parts = blocks.map(({ value }) => value);
  return {
    value: graph.node("Concat", parts, { axis: 1 }),
    positions: blocks.flatMap(({ positions }) => positions),
  };
}

/** All numbers go through the same few nodes, however many columns there are. */
function encodeNumbers(graph: OnnxGraph, numbers: Placed<NumberInput>[]): OnnxUnits[] {
  const all = (field: "median" | "center" | "scale"): string =>
    graph.constant(
      "double",
      numbers.map(({ input }) => input[field]),
    );
  const columns = numbers.map(({ value }) => value);
  const raw = graph.node("Concat", columns, { axis: 1 });
  const isPresent = graph.node("Equal", [raw, raw]);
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
  graph: OnnxGraph,
  { input, value: position, offset }: Placed<CategoryInput>,
): OnnxUnits[] {
  const gap = graph.cast(graph.node("Not", [graph.node("Equal", [position, position])]), "float");
  const indices = input.categories.map((_, index) => index);
  const flag = input.flagged ? [{ value: gap, positions: [offset + indices.length] }] : [];
  if (indices.length === 0) return flag;
  const chosen = graph.cast(
    graph.node("Equal", [position, graph.constant("double", indices)]),
    "float",
  );
  const shares = graph.node("Mul", [gap, graph.constant("float", input.shares)]);
  const value = graph.node("Add", [chosen, shares]);
  return [{ value, positions: indices.map((index) => offset + index) }, ...flag];
}
