import type { ModelInput } from "../../model/model";
import { onnxUnits } from "../../model/onnxUnits";
import type { OnnxGraph } from "../kind";
import { CLIP, type Curve, FARTHEST_SCORE, type Lookup, placeOf } from "./embedding";
import type { Growth } from "./forward";
import type { NetworkModel } from "./layers";

const OPERATORS = { relu: "Relu", tanh: "Tanh", logistic: "Sigmoid", linear: "Identity" };

/** `createForward` in ONNX. */
export function networkInOnnx(
  { inputs, embedding, layers, growth, output }: NetworkModel,
  graph: OnnxGraph,
  values: readonly string[],
): string {
  const units = embedding
    ? { value: embedded(graph, inputs, embedding.lookups, values), positions: undefined }
    : onnxUnits(graph, inputs, values);
  const givesShares = output.task === "classification" && output.normalise === "share";
  const outputs = layers.reduce((signal, { weights, activation }, index) => {
    const net = graph.weightedSums(signal, weights, index === 0 ? units.positions : undefined);
    // Shares divide by a sum that may be tiny, and the float logistic is too coarse near 0.
    const needsDouble = givesShares && index === layers.length - 1;
    return graph.node(OPERATORS[activation], [needsDouble ? graph.cast(net, "double") : net]);
  }, units.value);
  return growth ? grown(graph, growth, outputs) : outputs;
}

function grown(graph: OnnxGraph, { mean, most }: Growth, outputs: string): string {
  const number = (value: number): string => graph.constant("double", [value]);
  const power = graph.node("Min", [graph.cast(outputs, "double"), number(most)]);
  return graph.node("Mul", [
    graph.node("Sub", [graph.node("Exp", [power]), number(1)]),
    number(mean),
  ]);
}

interface Column {
  input: ModelInput;
  lookup: Lookup;
  value: string;
}

/** All inputs go through the same few nodes, however many there are. */
function embedded(
  graph: OnnxGraph,
  inputs: readonly ModelInput[],
  lookups: Lookup[],
  values: readonly string[],
): string {
  const columns = inputs.map((input, at) => ({ input, lookup: lookups[at], value: values[at] }));
  const numbers = columns.filter(({ lookup }) => lookup.curve);
  const categories = columns.filter(({ lookup }) => !lookup.curve);
  const parts = [
    ...(numbers.length > 0 ? [numberPlaces(graph, numbers)] : []),
    ...(categories.length > 0 ? [categoryPlaces(graph, categories)] : []),
  ];
  const positions = new Map([...numbers, ...categories].map((column, at) => [column, at]));
  // Each unit's values lie together in one flat list, with the last repeated as its own next row.
  const [sources, starts, flat]: number[][] = [[], [], []];
  for (const column of columns) {
    const { rows } = column.lookup;
    rows[rows.length - 1].forEach((last, unit) => {
      sources.push(positions.get(column)!);
      starts.push(flat.length);
      for (const row of rows) flat.push(row[unit]);
      flat.push(last);
    });
  }
  const all = graph.node("Concat", parts, { axis: 1 });
  const places = graph.node("Gather", [all, graph.constant("int64", sources)], { axis: 1 });
  const whole = graph.cast(places, "int64");
  const share = graph.cast(graph.node("Sub", [places, graph.cast(whole, "double")]), "float");
  const table = graph.constant("float", flat);
  const [from, to] = [starts, starts.map((start) => start + 1)].map((offsets) =>
    graph.node("Gather", [table, graph.node("Add", [whole, graph.constant("int64", offsets)])]),
  );
  return graph.node("Add", [from, graph.node("Mul", [share, graph.node("Sub", [to, from])])]);
}

function joined(graph: OnnxGraph, columns: Column[]): { raw: string; gaps: string } {
  const values = columns.map(({ value }) => value);
  const gaps = columns.map(({ input, lookup }) => placeOf(input, lookup, NaN));
  return { raw: graph.node("Concat", values, { axis: 1 }), gaps: graph.constant("double", gaps) };
}

function categoryPlaces(graph: OnnxGraph, columns: Column[]): string {
  const { raw, gaps } = joined(graph, columns);
  return graph.node("Where", [graph.node("Less", [raw, gaps]), raw, gaps]);
}

function numberPlaces(graph: OnnxGraph, columns: Column[]): string {
  const { raw, gaps } = joined(graph, columns);
  const curves = columns.map(({ lookup }) => lookup.curve!);
  const number = (value: number): string => graph.constant("double", [value], []);
  const each = (field: "center" | "scale"): string =>
    graph.constant(
      "double",
      curves.map((curve) => curve[field]),
    );
  const scaled = graph.node("Div", [graph.node("Sub", [raw, each("center")]), each("scale")]);
  const score = graph.node("Clip", [scaled, number(-FARTHEST_SCORE), number(FARTHEST_SCORE)]);
  const square = graph.node("Div", [graph.node("Mul", [score, score]), number(CLIP * CLIP)]);
  const clipped = graph.node("Div", [
    score,
    graph.node("Sqrt", [graph.node("Add", [square, number(1)])]),
  ]);

  // A place is the sum of how far the score has come through each segment. None reaches the padding.
  const count = curves.reduce((most, { knots }) => Math.max(most, knots.length - 1), 0);
  const segments = (of: (knots: Curve["knots"], at: number) => number): string =>
    graph.constant(
      "double",
      curves.flatMap(({ knots }) =>
        Array.from({ length: count }, (_, at) =>
          at + 1 < knots.length ? of(knots, at) : 2 * CLIP,
        ),
      ),
      [curves.length, count],
    );
  const axis = graph.constant("int64", [2]);
  const past = graph.node("Sub", [
    graph.node("Unsqueeze", [clipped, axis]),
    segments((knots, at) => knots[at]),
  ]);
  const shares = graph.node("Div", [past, segments((knots, at) => knots[at + 1] - knots[at])]);
  const passed = graph.node("Clip", [shares, number(0), number(1)]);
  const places = graph.node("ReduceSum", [passed, axis], { keepdims: 0 });
  return graph.node("Where", [graph.node("Equal", [raw, raw]), places, gaps]);
}
