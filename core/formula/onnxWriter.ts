import type { Scalar } from "./formula";

/** An ONNX graph under construction. Its values are known by name. */
export interface OnnxGraph {
  node(operator: string, inputs: readonly string[], attributes?: Record<string, Scalar>): string;
  number(value: number): string;
  texts(values: readonly string[]): string;
  cast(value: string, type: "float" | "double"): string;
}

/** A value of the graph, or a constant. */
type Operand = string | number;

/** No character, and so no text that a table holds. */
const UNKNOWN_TEXT = "\uffff";

/** Builds the forms of operations. Numbers, dates and flags are doubles, and texts are strings. */
export class OnnxWriter {
  private readonly constants = new Map<string, Scalar>();
  private readonly written = new Map<string, string>();
  private readonly texts = new Set<string>();

  constructor(readonly graph: OnnxGraph) {}

  /** It enters the graph only once a node uses it: a runtime warns of one that none does. */
  constant(value: Scalar, isText = typeof value === "string"): string {
    const name = `\0${isText} ${typeof value} ${value}`;
    this.constants.set(name, value);
    return isText ? this.asText(name) : name;
  }

  constantOf(name: string): Scalar | undefined {
    return this.constants.get(name);
  }

  asText(name: string): string {
    this.texts.add(name);
    return name;
  }

  isText(name: string): boolean {
    return this.texts.has(name);
  }

  op(operator: string, ...operands: Operand[]): string {
    return this.graph.node(
      operator,
      operands.map((operand) => this.nameOf(operand)),
    );
  }

  /** One of ONNX's own truths, as a flag. */
  flag(truth: string): string {
    return this.graph.cast(truth, "double");
  }

  /** The flag of an operator that gives a truth. */
  test(operator: string, ...operands: Operand[]): string {
    return this.flag(this.op(operator, ...operands));
  }

  choose(truth: string, whenTrue: string, whenFalse: string): string {
    const chosen = this.op("Where", truth, whenTrue, whenFalse);
    return this.isText(whenTrue) ? this.asText(chosen) : chosen;
  }

  matches(text: string, pattern: string): string {
    return this.graph.node("RegexFullMatch", [this.nameOf(text)], { pattern });
  }

  /** A truth. For text a pattern asks, which also brings the version that other string operators need. */
  isKnown(value: string): string {
    return this.isText(value)
      ? this.op("Not", this.matches(value, UNKNOWN_TEXT))
      : this.op("Equal", value, value);
  }

  /** `result`, or unknown where any of `values` is. */
  ifKnown(values: readonly string[], result: string): string {
    const doubtful = values.filter((value) => Number.isNaN(this.constantOf(value) ?? NaN));
    if (doubtful.length === 0) return result;
    const areKnown = doubtful
      .map((value) => this.isKnown(value))
      .reduce((all, isKnown) => this.op("And", all, isKnown));
    return this.choose(areKnown, result, this.constant(NaN, this.isText(result)));
  }

  /** With the sign of `x`. Older runtimes cannot round a double in any other way. */
  remainder(x: string, divisor: Operand): string {
    return this.graph.node("Mod", [this.nameOf(x), this.nameOf(divisor)], { fmod: 1 });
  }

  /** With the sign of `divisor`. */
  floorMod(x: string, divisor: Operand): string {
    const rest = this.remainder(x, divisor);
    const isOpposite = this.op("Less", this.op("Mul", rest, divisor), 0);
    return this.op("Where", isOpposite, this.op("Add", rest, divisor), rest);
  }

  trunc(x: string): string {
    return this.op("Sub", x, this.remainder(x, 1));
  }

  floor(x: string): string {
    const whole = this.trunc(x);
    return this.op("Sub", whole, this.test("Less", x, whole));
  }

  /** Rounded down. */
  quotient(x: string, divisor: number): string {
    return this.floor(this.op("Div", x, divisor));
  }

  private nameOf(operand: Operand): string {
    const key = typeof operand === "number" ? this.constant(operand) : operand;
    const value = this.constants.get(key);
    if (value === undefined) return key;
    if (!this.written.has(key)) {
      const text = typeof value === "string" ? value : UNKNOWN_TEXT;
      this.written.set(
        key,
        this.isText(key) ? this.graph.texts([text]) : this.graph.number(Number(value)),
      );
    }
    return this.written.get(key)!;
  }
}
