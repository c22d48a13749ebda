// ONNX Runtime has few functions of doubles, so most are built from those that it has.
import type { OnnxWriter } from "../onnxWriter";
import { operation, PARTIAL } from "./operation";

const UNARY = "number: number";
const BINARY = "number number: number";

export const ARITHMETIC = {
  add: operation(BINARY, (x: number, y: number) => x + y, "Add"),
  subtract: operation(BINARY, (x: number, y: number) => x - y, "Sub"),
  multiply: operation(BINARY, (x: number, y: number) => x * y, "Mul"),
  divide: operation(BINARY, (x: number, y: number) => x / y, "Div", PARTIAL),
  abs: operation(UNARY, Math.abs, "Abs"),
  square: operation(
    UNARY,
    (x: number) => x * x,
    (onnx, x) => onnx.op("Mul", x, x),
  ),
  sqrt: operation(UNARY, Math.sqrt, "Sqrt", PARTIAL),
  log: operation(UNARY, Math.log, "Log", PARTIAL),
  log10: operation(UNARY, Math.log10, logarithm(10), PARTIAL),
  exp: operation(UNARY, Math.exp, "Exp", PARTIAL),
  sin: operation(UNARY, Math.sin, "Sin"),
  cos: operation(UNARY, Math.cos, cosine),
  tan: operation(UNARY, Math.tan, (onnx, x) => onnx.op("Div", onnx.op("Sin", x), cosine(onnx, x))),
  asin: operation(UNARY, Math.asin, arcSine, PARTIAL),
  acos: operation(
    UNARY,
    Math.acos,
    (onnx, x) => onnx.op("Sub", Math.PI / 2, arcSine(onnx, x)),
    PARTIAL,
  ),
  atan: operation(UNARY, Math.atan, arcTangent),
};

export const MATHS = {
  PI: operation(": number", () => Math.PI),
  E: operation(": number", () => Math.E),
  negate: operation(UNARY, (x: number) => 0 - x, "Neg"),
  remainder: operation(
    BINARY,
    (x: number, y: number) => x % y,
    (onnx, x, y) => onnx.remainder(x, y),
    PARTIAL,
  ),
  floorMod: operation(BINARY, floorMod, (onnx, x, y) => onnx.floorMod(x, y), PARTIAL),
  /** Stands where a whole number is needed, and has no result for any other. */
  whole: operation(
    UNARY,
    (x: number) => (Number.isInteger(x) ? x : NaN),
    (onnx, x) => onnx.op("Where", onnx.op("Equal", onnx.trunc(x), x), x, NaN),
  ),
  sign: operation(UNARY, Math.sign, "Sign"),
  min: operation("number number...: number", Math.min, "Min"),
  max: operation("number number...: number", Math.max, "Max"),
  clamp: operation(
    "number number number: number",
    (x: number, low: number, high: number) => Math.min(Math.max(x, low), high),
    (onnx, x, low, high) => onnx.op("Min", onnx.op("Max", x, low), high),
  ),
  round: operation("number number?: number", round, roundInOnnx),
  roundEven: operation("number number?: number", roundEven),
  floor: operation(UNARY, Math.floor, (onnx, x) => onnx.floor(x)),
  ceil: operation(UNARY, Math.ceil, (onnx, x) => onnx.op("Neg", onnx.floor(onnx.op("Neg", x)))),
  trunc: operation(UNARY, Math.trunc, (onnx, x) => onnx.trunc(x)),
  pow: operation(BINARY, Math.pow, "Pow", PARTIAL),
  cbrt: operation(UNARY, Math.cbrt),
  log2: operation(UNARY, Math.log2, logarithm(2), PARTIAL),
  toRadians: operation(
    UNARY,
    (degrees: number) => (degrees / 180) * Math.PI,
    (onnx, x) => onnx.op("Mul", onnx.op("Div", x, 180), Math.PI),
  ),
  toDegrees: operation(
    UNARY,
    (radians: number) => (radians / Math.PI) * 180,
    (onnx, x) => onnx.op("Mul", onnx.op("Div", x, Math.PI), 180),
  ),
  atan2: operation(BINARY, Math.atan2),
  sinh: operation(UNARY, Math.sinh, hyperbolic("Sub"), PARTIAL),
  cosh: operation(UNARY, Math.cosh, hyperbolic("Add"), PARTIAL),
  tanh: operation(UNARY, Math.tanh, "Tanh"),
  hypot: operation(BINARY, Math.hypot, (onnx, x, y) =>
    onnx.op("Sqrt", onnx.op("Add", onnx.op("Mul", x, x), onnx.op("Mul", y, y))),
  ),
};

function floorMod(x: number, divisor: number): number {
  const rest = x % divisor;
  return Math.sign(rest) * divisor < 0 ? rest + divisor : rest;
}

/** Moves the decimal point in the written number, so that 1.005 rounds as it reads. */
function shift(x: number, places: number): number {
  const [digits, exponent] = x.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Halves go away from zero. */
export function round(x: number, digits = 0): number {
  if (digits === 0) return Math.sign(x) * Math.round(Math.abs(x));
  // Only near a half does it matter how the number is written.
  const near = x * POWERS_OF_TEN[digits];
  if (Math.abs(near) < 1e9 && Math.abs(near - Math.round(near)) < 0.499)
    return Math.round(near) / POWERS_OF_TEN[digits];
  const scaled = shift(x, digits);
  return Math.abs(scaled) >= 2 ** 53 ? x : shift(round(scaled), -digits);
}

function roundEven(x: number, digits = 0): number {
  const scaled = shift(x, digits);
  return Math.abs(scaled % 1) === 0.5
    ? shift(2 * Math.round(scaled / 2), -digits)
    : round(x, digits);
}

/** A number reads as a half if it is the double that is nearest to that half. */
function roundInOnnx(onnx: OnnxWriter, x: string, digits?: string): string | undefined {
  const places = Number(digits === undefined ? 0 : onnx.constantOf(digits));
  if (!(Math.abs(places) in POWERS_OF_TEN)) return undefined;
  const [up, down] = places < 0 ? ["Div", "Mul"] : ["Mul", "Div"];
  const power = POWERS_OF_TEN[Math.abs(places)];
  const size = onnx.op("Abs", x);
  const below = onnx.trunc(onnx.op(up, size, power));
  const half = onnx.op(down, onnx.op("Add", below, 0.5), power);
  const nearest = onnx.op("Add", below, onnx.test("GreaterOrEqual", size, half));
  const rounded = onnx.op("Mul", onnx.op("Sign", x), onnx.op(down, nearest, power));
  return onnx.op("Where", onnx.op("Less", below, 2 ** 52), rounded, x);
}

/** Exact at the powers of `base`, where a `floor` would magnify the least error. */
function logarithm(base: number): (onnx: OnnxWriter, x: string) => string {
  return (onnx, x) => {
    const near = onnx.op("Div", onnx.op("Log", x), Math.log(base));
    const whole = onnx.floor(onnx.op("Add", near, 0.5));
    return onnx.op("Where", onnx.op("Equal", onnx.op("Pow", base, whole), x), whole, near);
  };
}

function hyperbolic(joint: string): (onnx: OnnxWriter, x: string) => string {
  return (onnx, x) =>
    onnx.op("Div", onnx.op(joint, onnx.op("Exp", x), onnx.op("Exp", onnx.op("Neg", x))), 2);
}

function cosine(onnx: OnnxWriter, x: string): string {
  return onnx.op("Sin", onnx.op("Add", x, Math.PI / 2));
}

/** A guess in float, plus the tangent of what it lacks, which is so small that it is that angle. */
function arcTangent(onnx: OnnxWriter, x: string): string {
  const guess = onnx.graph.cast(onnx.op("Atan", onnx.graph.cast(x, "float")), "double");
  const sin = onnx.op("Sin", guess);
  const cos = cosine(onnx, guess);
  const across = onnx.op("Sub", onnx.op("Mul", x, cos), sin);
  const along = onnx.op("Add", onnx.op("Mul", x, sin), cos);
  return onnx.op("Add", guess, onnx.op("Div", across, along));
}

/** 2 atan(x / (1 + √((1 − x)(1 + x)))), which is finite at ±1 and NaN beyond. */
function arcSine(onnx: OnnxWriter, x: string): string {
  const product = onnx.op("Mul", onnx.op("Sub", 1, x), onnx.op("Add", 1, x));
  const half = arcTangent(onnx, onnx.op("Div", x, onnx.op("Add", 1, onnx.op("Sqrt", product))));
  return onnx.op("Add", half, half);
}
