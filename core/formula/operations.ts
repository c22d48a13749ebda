import type { Call, WindowTestSettings } from "./formula";

/**
 * Every value is a double, and NaN is unknown. A `date` is in milliseconds since 1970, a `day` is a
 * date at midnight, and a `time` is in milliseconds since midnight. A `flag` is 0 or 1. Dates and
 * flags also serve as numbers.
 */
export type ValueType = "number" | "date" | "day" | "time" | "flag";

/** A value for each of some rows. */
export interface Values {
  values: Float64Array;
  isDate?: boolean;
}

/** Gives 1 for each row that ends a passing window. It is called with one batch after another. */
export type WindowRunner = (values: Float64Array, times: Values) => Float64Array;

/** An ONNX graph under construction. Its values are known by name. */
export interface OnnxGraph {
  node(operator: string, inputs: readonly string[]): string;
  number(value: number): string;
  cast(value: string, type: "float" | "double"): string;
}

/**
 * An operation's types, and its form in each target that has one. In all of them an unknown
 * argument gives an unknown result, and so does a result that is no finite number.
 */
export interface Operation {
  title: string;
  takes: readonly ValueType[];
  gives: ValueType;
  /** Its forms are given unknown arguments too, and decide what follows. */
  seesUnknown?: true;
  /** In JavaScript, for one row. */
  row?: (...args: number[]) => number;
  /** In JavaScript, if it needs earlier rows: starts a function for one batch after another. */
  rows?: (
    call: Call,
    startWindow: (test: WindowTestSettings) => WindowRunner,
  ) => (args: Values[], rowNumbers: () => Float64Array) => Float64Array;
  onnx?: OnnxForm;
}

/** An operator's name, or a way to build it: ONNX Runtime has few functions of doubles. */
type OnnxForm = string | ((graph: OnnxGraph, ...args: string[]) => string);

const unary = (title: string, row: (x: number) => number, onnx: OnnxForm) =>
  ({ title, takes: ["number"], gives: "number", row, onnx }) as const;

const binary = (title: string, row: (x: number, y: number) => number, onnx: OnnxForm) =>
  ({ title, takes: ["number", "number"], gives: "number", row, onnx }) as const;

const logical = (title: string, row: (x: number, y: number) => number) =>
  ({ title, takes: ["flag", "flag"], gives: "flag", seesUnknown: true, row }) as const;

/** The one table. Stored formulas hold its keys, so a key never changes its meaning. */
export const OPERATIONS = {
  delta: {
    title: "Change from the row before",
    takes: ["number"],
    gives: "number",
    rows() {
      let previous = NaN;
      return ([{ values }]) =>
        values.map((value) => {
          const step = value - previous;
          previous = value;
          return step;
        });
    },
  },
  add: binary("Plus", (x, y) => x + y, "Add"),
  subtract: binary("Minus", (x, y) => x - y, "Sub"),
  multiply: binary("Times", (x, y) => x * y, "Mul"),
  divide: binary("Over", (x, y) => x / y, "Div"),
  abs: unary("Absolute value", Math.abs, "Abs"),
  square: unary(
    "Square",
    (x) => x * x,
    (graph, x) => graph.node("Mul", [x, x]),
  ),
  sqrt: unary("Square root", Math.sqrt, "Sqrt"),
  log: unary("Natural logarithm", Math.log, "Log"),
  log10: unary("Logarithm to base 10", Math.log10, (graph, x) =>
    graph.node("Div", [graph.node("Log", [x]), graph.number(Math.LN10)]),
  ),
  exp: unary("Exponential", Math.exp, "Exp"),
  sin: unary("Sine", Math.sin, "Sin"),
  cos: unary("Cosine", Math.cos, cosine),
  tan: unary("Tangent", Math.tan, (graph, x) =>
    graph.node("Div", [graph.node("Sin", [x]), cosine(graph, x)]),
  ),
  asin: unary("Arc sine", Math.asin, arcSine),
  acos: unary("Arc cosine", Math.acos, (graph, x) =>
    graph.node("Sub", [graph.number(Math.PI / 2), arcSine(graph, x)]),
  ),
  atan: unary("Arc tangent", Math.atan, arcTangent),
  atTime: {
    title: "At the time of day",
    takes: ["day", "time"],
    gives: "date",
    row: (day, time) => day + time,
    onnx: "Add",
  },
  rowNumber: {
    title: "Row number",
    takes: [],
    gives: "number",
    rows: () => (_, rowNumbers) => rowNumbers(),
  },
  /** Of values and their times. A row that lacks either is in no window, and gives 0. */
  window: {
    title: "Window test",
    takes: ["number", "number"],
    gives: "flag",
    seesUnknown: true,
    rows({ test }, startWindow) {
      const run = startWindow(test!);
      return ([{ values }, times]) => run(values, times);
    },
  },
  or: logical("Or", (x, y) => (x === 1 || y === 1 ? 1 : x + y)),
  and: logical("And", (x, y) => (x === 0 || y === 0 ? 0 : x * y)),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;

export const operationOf = ({ op }: Pick<Call, "op">): Operation => OPERATIONS[op];

/** The operations from `count` numbers to a number. */
export function arithmetic(count: number): OperationName[] {
  return (Object.keys(OPERATIONS) as OperationName[]).filter((op) => {
    const { takes, gives } = operationOf({ op });
    return takes.length === count && [gives, ...takes].every((type) => type === "number");
  });
}

function cosine(graph: OnnxGraph, x: string): string {
  return graph.node("Sin", [graph.node("Add", [x, graph.number(Math.PI / 2)])]);
}

/** A guess in float, plus the tangent of what it lacks, which is so small that it is that angle. */
function arcTangent(graph: OnnxGraph, x: string): string {
  const guess = graph.cast(graph.node("Atan", [graph.cast(x, "float")]), "double");
  const sin = graph.node("Sin", [guess]);
  const cos = cosine(graph, guess);
  const across = graph.node("Sub", [graph.node("Mul", [x, cos]), sin]);
  const along = graph.node("Add", [graph.node("Mul", [x, sin]), cos]);
  return graph.node("Add", [guess, graph.node("Div", [across, along])]);
}

/** 2 atan(x / (1 + √((1 − x)(1 + x)))), which is finite at ±1 and NaN beyond. */
function arcSine(graph: OnnxGraph, x: string): string {
  const one = graph.number(1);
  const product = graph.node("Mul", [graph.node("Sub", [one, x]), graph.node("Add", [one, x])]);
  const divisor = graph.node("Add", [one, graph.node("Sqrt", [product])]);
  const half = arcTangent(graph, graph.node("Div", [x, divisor]));
  return graph.node("Add", [half, half]);
}
