import type { UnaryOperation } from "../../data/series/operations";
import type { ColumnInfo } from "../../data/table";
import { missingNumbers } from "../../learning/predict/encode";
import type { Graph } from "./graph";

const BINARY_OPERATORS = { add: "Add", subtract: "Sub", multiply: "Mul", divide: "Div" };

/** A column of numbers as doubles [N, 1], derived if need be, with NaN where it is missing. */
export function numberValue(
  graph: Graph,
  names: ReadonlyMap<string, string>,
  column: ColumnInfo,
): string {
  const derived = column.preparation?.derived;
  const valueOf = (source: ColumnInfo | number): string =>
    typeof source === "number" ? graph.number(source) : numberValue(graph, names, source);
  if (derived?.kind === "unary" || derived?.kind === "binary") {
    const source = valueOf(derived.source);
    const result =
      derived.kind === "unary"
        ? unary(graph, derived.operation, source)
        : graph.node(BINARY_OPERATORS[derived.operation], [source, valueOf(derived.operand)]);
    // x − x is NaN for an infinity, which counts as missing.
    return graph.node("Add", [graph.node("Sub", [result, result]), result]);
  }
  return missingNumbers(column).reduce(
    (value, sentinel) =>
      graph.node("Where", [
        graph.node("Equal", [value, graph.number(sentinel)]),
        graph.number(NaN),
        value,
      ]),
    names.get(column.name) ?? column.name,
  );
}

/** ONNX Runtime has few functions of doubles, so some are built from others. */
function unary(graph: Graph, operation: UnaryOperation, x: string): string {
  switch (operation) {
    case "abs":
    case "exp":
    case "log":
    case "sin":
    case "sqrt":
      return graph.node(operation[0].toUpperCase() + operation.slice(1), [x]);
    case "log10":
      return graph.node("Div", [graph.node("Log", [x]), graph.number(Math.LN10)]);
    case "square":
      return graph.node("Mul", [x, x]);
    case "cos":
      return cosine(graph, x);
    case "tan":
      return graph.node("Div", [graph.node("Sin", [x]), cosine(graph, x)]);
    case "atan":
      return arcTangent(graph, x);
    case "asin":
      return arcSine(graph, x);
    case "acos":
      return graph.node("Sub", [graph.number(Math.PI / 2), arcSine(graph, x)]);
  }
}

function cosine(graph: Graph, x: string): string {
  return graph.node("Sin", [graph.node("Add", [x, graph.number(Math.PI / 2)])]);
}

/** A guess in float, plus the tangent of what it lacks, which is so small that it is that angle. */
function arcTangent(graph: Graph, x: string): string {
  const guess = graph.cast(graph.node("Atan", [graph.cast(x, "float")]), "double");
  const [sin, cos] = [graph.node("Sin", [guess]), cosine(graph, guess)];
  const across = graph.node("Sub", [graph.node("Mul", [x, cos]), sin]);
  const along = graph.node("Add", [graph.node("Mul", [x, sin]), cos]);
  return graph.node("Add", [guess, graph.node("Div", [across, along])]);
}

/** 2 atan(x / (1 + √((1 − x)(1 + x)))), which is finite at ±1 and NaN beyond. */
function arcSine(graph: Graph, x: string): string {
  const one = graph.number(1);
  const product = graph.node("Mul", [graph.node("Sub", [one, x]), graph.node("Add", [one, x])]);
  const divisor = graph.node("Add", [one, graph.node("Sqrt", [product])]);
  const half = arcTangent(graph, graph.node("Div", [x, divisor]));
  return graph.node("Add", [half, half]);
}
