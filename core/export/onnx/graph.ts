import protobuf from "protobufjs/minimal.js";
import type { OnnxGraph } from "../../learning";

// The numbers of fields are those of onnx.proto.

const ELEMENT_TYPES = { float: 1, int64: 7, string: 8, double: 11 };
export type ElementType = keyof typeof ELEMENT_TYPES;

const ATTRIBUTE_TYPES = { int: 2, string: 3, tensor: 4, ints: 7, strings: 8 };
const ML_DOMAIN = "ai.onnx.ml";
const ML_OPERATORS = ["LabelEncoder", "TreeEnsembleRegressor"];

type Attribute = number | string | number[] | string[] | Float64Array;

function attribute(name: string, value: Attribute): Uint8Array {
  if (typeof value === "number")
    return message([
      [1, name],
      [3, value],
      [20, ATTRIBUTE_TYPES.int],
    ]);
  if (typeof value === "string")
    return message([
      [1, name],
      [4, value],
      [20, ATTRIBUTE_TYPES.string],
    ]);
  if (value instanceof Float64Array) {
    const tensor = message([
      [1, value.length],
      [2, ELEMENT_TYPES.double],
      [9, new Uint8Array(value.buffer, value.byteOffset, value.byteLength)],
    ]);
    return message([
      [1, name],
      [5, tensor],
      [20, ATTRIBUTE_TYPES.tensor],
    ]);
  }
  const isText = typeof value[0] === "string";
  return message([
    [1, name],
    ...each(isText ? 9 : 8, value),
    [20, ATTRIBUTE_TYPES[isText ? "strings" : "ints"]],
  ]);
}

/** `shape` follows the dimension of rows. */
function valueInfo(name: string, type: ElementType, shape: number[]): Uint8Array {
  const dimensions = [message([[2, "N"]]), ...shape.map((size) => message([[1, size]]))];
  const tensor = message([
    [1, ELEMENT_TYPES[type]],
    [2, message(each(1, dimensions))],
  ]);
  return message([
    [1, name],
    [2, message([[1, tensor]])],
  ]);
}

/** An ONNX graph under construction. Methods take and return the names of values. */
export class Graph implements OnnxGraph {
  private readonly fields: Field[] = [];
  private count = 0;
  /** The oldest that serves, so that as many runtimes as possible take the file. */
  private versions = { ir: 8, opset: 17 };
  private mlOpset = 2;

  /** `reserved` are the names of all inputs and outputs, which inner values must avoid. */
  constructor(private readonly reserved: ReadonlySet<string>) {}

  input(name: string, type: ElementType): string {
    this.fields.push([11, valueInfo(name, type, [1])]);
    return name;
  }

  output(name: string, value: string, type: ElementType, shape: number[]): void {
    this.node("Identity", [value], {}, name);
    this.fields.push([12, valueInfo(name, type, shape)]);
  }

  node(
    operator: string,
    inputs: readonly string[],
    attributes: Record<string, Attribute> = {},
    output = this.freshName(operator),
  ): string {
    const attributeFields = Object.entries(attributes).map(([key, value]) => attribute(key, value));
    if (operator === "RegexFullMatch") this.versions = { ir: 9, opset: 20 };
    if (operator === "TreeEnsembleRegressor") this.mlOpset = 3;
    const domain = ML_OPERATORS.includes(operator) ? ML_DOMAIN : "";
    const parts: Field[] = [
      [2, output],
      [4, operator],
      [7, domain],
    ];
    this.fields.push([1, message([...each(1, inputs), ...parts, ...each(5, attributeFields)])]);
    return output;
  }

  cast(value: string, type: ElementType): string {
    return this.node("Cast", [value], { to: ELEMENT_TYPES[type] });
  }

  constant(
    type: Exclude<ElementType, "string">,
    values: ArrayLike<number>,
    shape = [values.length],
  ): string {
    const array =
      type === "int64"
        ? BigInt64Array.from(Array.from(values), BigInt)
        : new (type === "float" ? Float32Array : Float64Array)(values);
    return this.initializer(type, shape, [[9, new Uint8Array(array.buffer)]]);
  }

  weightedSums(signal: string, weights: number[][], order?: number[]): string {
    const width = weights[0].length - 1;
    const matrix = new Float32Array(weights.length * width);
    weights.forEach((row, unit) => {
      for (let at = 0; at < width; at++) matrix[unit * width + at] = row[order?.[at] ?? at];
    });
    const factors = this.constant("float", matrix, [weights.length, width]);
    const biases = this.constant(
      "float",
      weights.map((row) => row[width]),
    );
    return this.node("Gemm", [signal, factors, biases], { transB: 1 });
  }

  /** One double, which applies to every row. */
  number(value: number): string {
    return this.constant("double", [value]);
  }

  texts(values: readonly string[]): string {
    return this.initializer("string", [values.length], each(6, values));
  }

  toBytes(metadata: Record<string, string>): Uint8Array {
    const opsets = Object.entries({ "": this.versions.opset, [ML_DOMAIN]: this.mlOpset }).map(
      ([domain, version]) =>
        message([
          [1, domain],
          [2, version],
        ]),
    );
    const entries = Object.entries(metadata).map(([key, value]) =>
      message([
        [1, key],
        [2, value],
      ]),
    );
    const graph = message([[2, "reckon"], ...this.fields]);
    return message([
      [1, this.versions.ir],
      [2, "Reckon"],
      [7, graph],
      ...each(8, opsets),
      ...each(14, entries),
    ]);
  }

  private initializer(type: ElementType, shape: number[], data: Field[]): string {
    const name = this.freshName("constant");
    this.fields.push([
      5,
      message([...each(1, shape), [2, ELEMENT_TYPES[type]], [8, name], ...data]),
    ]);
    return name;
  }

  private freshName(stem: string): string {
    const name = `${stem}_${this.count++}`;
    return this.reserved.has(name) ? this.freshName(stem) : name;
  }
}

/** A whole number, text, or bytes, which may be a message. */
type Field = [number: number, value: number | string | Uint8Array];

function message(fields: readonly Field[]): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [number, value] of fields) {
    if (typeof value === "number") writer.uint32(number << 3).int64(value);
    else if (typeof value === "string") writer.uint32((number << 3) | 2).string(value);
    else writer.uint32((number << 3) | 2).bytes(value);
  }
  return writer.finish();
}

/** A repeated field. */
const each = (number: number, values: readonly Field[1][]): Field[] =>
  values.map((value) => [number, value]);
