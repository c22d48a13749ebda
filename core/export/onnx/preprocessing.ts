import { foldSpelling } from "../../data/values/words";
import type { CategoryInput, Model, NumberInput } from "../../learning/model/model";
import { columnOf, unitCount } from "../../learning/model/model";
import { LARGEST_UNIT, spellingsOf } from "../../learning/predict/encode";
import type { Graph } from "./graph";
import { numberValue } from "./numberColumns";

/** Floats [N, units], and which of the first layer's inputs each of their columns is. */
export interface Units {
  value: string;
  positions: number[];
}

interface Placed<Input> {
  input: Input;
  offset: number;
}

/** The first layer's inputs. `names` gives the graph's input for each column. */
export function encodeInputs(
  graph: Graph,
  names: ReadonlyMap<string, string>,
  model: Model,
): Units {
  const numbers: Placed<NumberInput>[] = [];
  const blocks: Units[] = [];
  let offset = 0;
  for (const input of model.inputs) {
    if (input.type !== "category") numbers.push({ input, offset });
    else
      blocks.push(...encodeCategory(graph, names.get(input.name) ?? input.name, { input, offset }));
    offset += unitCount(input);
  }
  if (numbers.length > 0) blocks.push(...encodeNumbers(graph, names, numbers));
  return {
    value: graph.node(
      "Concat",
      blocks.map(({ value }) => value),
      { axis: 1 },
    ),
    positions: blocks.flatMap(({ positions }) => positions),
  };
}

/** All numbers go through the same few nodes, however many columns there are. */
function encodeNumbers(
  graph: Graph,
  names: ReadonlyMap<string, string>,
  numbers: Placed<NumberInput>[],
): Units[] {
  const all = (field: "median" | "center" | "scale"): string =>
    graph.constant(
      "double",
      numbers.map(({ input }) => input[field]),
    );
  const columns = numbers.map(({ input }) => numberValue(graph, names, columnOf(input)));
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
  graph: Graph,
  name: string,
  { input, offset }: Placed<CategoryInput>,
): Units[] {
  const spellings = new Map([
    ...(input.preparation?.mergeCase ? usualCases(input) : []),
    ...spellingsOf(input),
  ]);
  const position = graph.node("LabelEncoder", [name], {
    keys_strings: [...spellings.keys()],
    values_int64s: [...spellings.values()],
    default_int64: -1,
  });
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

/** No standard operator folds case everywhere, so the likely spellings are listed. */
function usualCases({ categories }: CategoryInput): [string, number][] {
  return categories.flatMap((category, position) => {
    const lower = category.toLowerCase();
    const capitalise = (pattern: RegExp): string =>
      lower.replace(pattern, (first) => first.toUpperCase());
    return [lower, category.toUpperCase(), capitalise(/^./u), capitalise(/(?<=^|\s)./gu)]
      .filter((spelling) => foldSpelling(spelling) === foldSpelling(category))
      .map((spelling): [string, number] => [spelling, position]);
  });
}
