// Comparisons, and Kleene's three-valued logic.
import type { Scalar } from "../formula";
import type { OnnxWriter } from "../onnxWriter";
import { operation, type Operation, SEES_UNKNOWN } from "./operation";

/** ONNX cannot put texts in order. */
const ordering = (row: (x: Scalar, y: Scalar) => boolean, operator: string): Operation =>
  operation("T T: flag", row, (onnx, x, y) =>
    onnx.isText(x) ? undefined : onnx.test(operator, x, y),
  );

/** `decisive` is the truth that settles it: 0 for `and`, and 1 for `or`. */
const chain = (decisive: number): Operation =>
  operation(
    "flag flag...: flag",
    (...flags: number[]) =>
      flags.includes(decisive) ? decisive : flags.includes(NaN) ? NaN : 1 - decisive,
    (onnx, ...flags) => {
      const isSettled = any(
        onnx,
        flags.map((flag) => onnx.op("Equal", flag, decisive)),
      );
      return onnx.op(
        "Where",
        isSettled,
        decisive,
        onnx.ifKnown(flags, onnx.constant(1 - decisive)),
      );
    },
    SEES_UNKNOWN,
  );

const any = (onnx: OnnxWriter, truths: string[]): string =>
  truths.reduce((either, truth) => onnx.op("Or", either, truth));

export const LOGIC = {
  true: operation(": flag", () => true),
  false: operation(": flag", () => false),
  eq: operation(
    "T T: flag",
    (x: Scalar, y: Scalar) => x === y,
    (onnx, x, y) => onnx.test("Equal", x, y),
  ),
  ne: operation(
    "T T: flag",
    (x: Scalar, y: Scalar) => x !== y,
    (onnx, x, y) => onnx.test("Not", onnx.op("Equal", x, y)),
  ),
  lt: ordering((x, y) => x < y, "Less"),
  le: ordering((x, y) => x <= y, "LessOrEqual"),
  gt: ordering((x, y) => x > y, "Greater"),
  ge: ordering((x, y) => x >= y, "GreaterOrEqual"),
  not: operation(
    "flag: flag",
    (x: number) => 1 - x,
    (onnx, x) => onnx.op("Sub", 1, x),
  ),
  and: chain(0),
  or: chain(1),
  isUnknown: operation(
    "any: flag",
    (x: Scalar) => Number.isNaN(x),
    (onnx, x) => onnx.test("Not", onnx.isKnown(x)),
    SEES_UNKNOWN,
  ),
  isKnown: operation(
    "any: flag",
    (x: Scalar) => !Number.isNaN(x),
    (onnx, x) => onnx.flag(onnx.isKnown(x)),
    SEES_UNKNOWN,
  ),
  /** Whether the first is among the others. It is never unknown. */
  isIn: operation(
    "T T...: flag",
    (x: Scalar, ...items: Scalar[]) => items.includes(x),
    (onnx, x, ...items) => {
      const isAbsent = onnx.op("Not", onnx.isKnown(x));
      const matches = items.map((item) =>
        onnx.op(
          "Or",
          onnx.op("Equal", x, item),
          onnx.op("And", isAbsent, onnx.op("Not", onnx.isKnown(item))),
        ),
      );
      return onnx.flag(any(onnx, matches));
    },
    SEES_UNKNOWN,
  ),
  if: operation(
    "flag T T: T",
    (test: number, x: Scalar, y: Scalar) => (test === 1 ? x : test === 0 ? y : NaN),
    (onnx, test, x, y) => onnx.ifKnown([test], onnx.choose(onnx.op("Equal", test, 1), x, y)),
    SEES_UNKNOWN,
  ),
  coalesce: operation(
    "T T: T",
    (x: Scalar, fallback: Scalar) => (Number.isNaN(x) ? fallback : x),
    (onnx, x, fallback) => onnx.choose(onnx.isKnown(x), x, fallback),
    SEES_UNKNOWN,
  ),
};
