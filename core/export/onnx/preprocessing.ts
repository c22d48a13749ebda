import { ReckonError } from "../../base";
import { type ColumnInfo, MISSING_WORDS, quoted, sentinelsOf, sourceOf } from "../../data";
import { literalPattern, OnnxWriter, printOnnx, type ValueType } from "../../formula";
import { type CategoryInput, columnOf, type Model } from "../../learning";
import { categoryPosition } from "./categories";
import type { Graph } from "./graph";
import type { OnnxInput } from "./inputs";

/** Adds the graph's inputs, and makes from them the value of each of the model's. */
export function encodeInputs(graph: Graph, inputs: readonly OnnxInput[], model: Model): string[] {
  if (inputs.length === 0) throw new ReckonError("The model reads no column, and ONNX needs one.");
  const onnx = new OnnxWriter(graph);
  const strings = new Map<string, string>();
  const doubles = new Map<string, string>();
  for (const { column, name, type } of inputs) {
    if (type === "category") strings.set(column.name, graph.input(name, "string"));
    else {
      const sentinels = sentinelsOf(type, column.preparation);
      doubles.set(column.name, without(graph, graph.input(name, "double"), sentinels));
    }
  }

  const made = new Map<string, string>();
  function valueOf(column: ColumnInfo, as?: ValueType): string {
    const { name, preparation: { derived } = {} } = column;
    const key = JSON.stringify([as, column]);
    if (made.has(key)) return made.get(key)!;
    let value: string;
    if (derived) {
      const sourceValue = (source: string, as: ValueType): string =>
        valueOf(sourceOf(derived, source), as);
      value = printOnnx(derived.formula, sourceValue, onnx);
      if (onnx.isText(value)) value = unknownIf(onnx, value, "(?:)");
    } else if (as === "text") value = cleanText(graph, onnx, strings.get(name)!, column);
    else {
      // x − x is NaN for an infinity, which counts as missing.
      const given = doubles.get(name)!;
      value = onnx.op("Add", onnx.op("Sub", given, given), given);
    }
    made.set(key, value);
    return value;
  }

  return model.inputs.map((input) => {
    const derived = input.preparation?.derived;
    if (input.type === "category" && !derived)
      return textPosition(graph, strings.get(input.name)!, input);
    let value: string;
    try {
      value = valueOf(columnOf(input));
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      throw new ReckonError(
        `The formula for ${quoted(input.name)} is in the way: ${error.reason}`,
        {
          code: error.code,
          remedies: [{ text: "A JavaScript module can compute it.", options: { format: "js" } }],
        },
      );
    }
    // A formula may give one value for all rows.
    if (derived) value = onnx.op("Expand", value, onnx.op("Shape", inputs[0].name));
    if (input.type !== "category") return value;
    return input.numeric ? numberPosition(graph, value, input) : textPosition(graph, value, input);
  });
}

function without(graph: Graph, value: string, sentinels: readonly number[]): string {
  return sentinels.reduce((rest, sentinel) => {
    const isSentinel = graph.node("Equal", [rest, graph.number(sentinel)]);
    return graph.node("Where", [isSentinel, graph.number(NaN), rest]);
  }, value);
}

const textPosition = (graph: Graph, cells: string, input: CategoryInput): string =>
  without(graph, graph.cast(categoryPosition(graph, cells, input), "double"), [-1]);

function numberPosition(graph: Graph, value: string, { categories }: CategoryInput): string {
  const hits = graph.node("Equal", [value, graph.constant("double", categories.map(Number))]);
  const places = categories.map((_, position) => position + 1);
  const weights = graph.constant("double", places, [places.length, 1]);
  const place = graph.node("MatMul", [graph.cast(hits, "double"), weights]);
  return without(graph, graph.node("Sub", [place, graph.number(1)]), [-1]);
}

const unknownIf = (onnx: OnnxWriter, text: string, pattern: string): string =>
  onnx.choose(onnx.matches(text, pattern), onnx.constant(NaN, true), text);

/** What `formulaTextReader` makes of strings, in which "" is missing. */
function cleanText(graph: Graph, onnx: OnnxWriter, cells: string, column: ColumnInfo): string {
  const { missing = [], merges = [], mergeCase = false, keepNa } = column.preparation ?? {};
  let text = onnx.asText(cells);
  if (merges.length > 0) {
    const categories = [...new Set(merges.map(([, to]) => to))];
    const position = categoryPosition(graph, cells, {
      ...{ name: column.name, type: "category", flagged: false, numeric: false, shares: [] },
      categories,
      preparation: { merges, mergeCase },
    });
    const isKept = onnx.op("Equal", position, graph.constant("int64", [-1]));
    text = onnx.choose(isKept, text, onnx.op("Gather", graph.texts(categories), position));
  }
  const anyOf = (words: Iterable<string>): string => [...words].map(literalPattern).join("|");
  const padded = (pattern: string): string => String.raw`[\s\pZ]*(?:${pattern})[\s\pZ]*`;
  const usual = keepNa ? "" : `(?i:${anyOf(MISSING_WORDS)})`;
  const isMissing = onnx.op(
    "And",
    onnx.matches(cells, padded([usual, anyOf(missing)].join("|"))),
    onnx.op("Not", onnx.matches(cells, padded("Nan?"))), // sodium, and a name
  );
  return onnx.choose(isMissing, onnx.constant(NaN, true), text);
}
