import { notice, type Notice } from "../../base";
import { type ColumnInfo, type Quantity, quantityOf, usesOf } from "../../data";
import { columnOf, type Model } from "../../learning";
import { OUTPUT_NAMES } from "./outputs";

export interface OnnxInput {
  column: ColumnInfo;
  /** The column's name, with a suffix if an output or another input has that name. */
  name: string;
  /** A category is a string, and the others are doubles. */
  type: Quantity | "category";
}

/** One input for each raw column, and two for a category that a formula also calculates with. */
export function onnxInputs(model: Model): OnnxInput[] {
  const uses = usesOf(model.inputs.map(columnOf));
  const categories = new Set(
    model.inputs.flatMap(({ name, type }) => (type === "category" ? [name] : [])),
  );
  const taken = new Set([...uses.map(({ column }) => column.name), ...OUTPUT_NAMES]);
  const numbers = new Set<string>();
  return uses.flatMap(({ column, as }): OnnxInput[] => {
    let { name } = column;
    const isCategory = categories.has(name) && as === undefined;
    if (!isCategory && numbers.has(name)) return [];
    if (!isCategory) numbers.add(name);
    const isSecond = categories.has(name) && !isCategory;
    if (isSecond || OUTPUT_NAMES.includes(name)) {
      while (taken.has(name)) name += isSecond ? "_number" : "_input";
      taken.add(name);
    }
    return [{ column, name, type: isCategory ? "category" : quantityOf({ column, as }) }];
  });
}

/** Where the graph's inputs differ from what `predict` takes. */
export function onnxNotices(model: Model): Notice[] {
  return onnxInputs(model).flatMap(({ name, type }) => {
    if (type === "number" || type === "category") return [];
    const [what, since] = type === "time" ? ["time of day", "midnight"] : ["date", "1970"];
    const message = `"${name}" is a ${what}: give it as milliseconds since ${since}.`;
    return notice("onnx-milliseconds", message);
  });
}
