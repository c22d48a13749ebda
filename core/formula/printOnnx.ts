import { ReckonError } from "../base";
import { type Formula, print, type Printer, typeOf } from "./formula";
import type { OnnxWriter } from "./onnxWriter";
import { operationOf } from "./operations/table";
import { functionOf } from "./printRow";

/** Adds the formula to a graph, and gives the name of its value. `column` marks what is text. */
export function printOnnx(
  formula: Formula,
  column: Printer<string>["column"],
  onnx: OnnxWriter,
): string {
  return print(formula, {
    constant: (value, type) => onnx.constant(value, type === "text"),
    column,
    call(call, args) {
      const { row, onnx: form, seesUnknown } = operationOf(call);
      const isText = typeOf(call) === "text";
      const constants = args.map((arg) => onnx.constantOf(arg));
      if (row && constants.every((constant) => constant !== undefined))
        return onnx.constant(functionOf(call)(constants), isText);
      const built = typeof form === "string" ? onnx.op(form, ...args) : form?.(onnx, ...args);
      if (built === undefined) {
        const name = call.op.replace(/^(number|date)Text$/, "toString");
        const what = /^[lg][te]$/.test(name) ? "The order of texts" : `${name}(…)`;
        throw new ReckonError(`${what} cannot be computed in ONNX${form ? " here" : ""}.`, {
          code: "no-form",
        });
      }
      // x − x is NaN for an infinity.
      const result = isText
        ? onnx.asText(built)
        : onnx.op("Add", onnx.op("Sub", built, built), built);
      return seesUnknown ? result : onnx.ifKnown(args, result);
    },
  });
}
