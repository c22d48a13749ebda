import { notice, type Notice } from "../../base";
import { type ColumnInfo, type ColumnUse, type Quantity, quantityOf, usesOf } from "../../data";
import { columnOf, type Model } from "../../learning";
import { OUTPUT_NAMES } from "./outputs";

export interface OnnxInput {
  column: ColumnInfo;
  /** The column's name, with a suffix if an output or another input has that name. */
  name: string;
  /** A category is a string, and the others are doubles. */
  type: Quantity | "category";
}

/** One input for each raw column, and two for one that is taken both as a string and as a number. */
export function onnxInputs(model: Model): OnnxInput[] {
  const uses = usesOf(model.inputs.map(columnOf));
  const isString = ({ column, as }: ColumnUse): boolean =>
    as === undefined ? column.kind === "categorical" : as === "text";
  const strings = new Set(uses.filter(isString).map(({ column }) => column.name));
  const taken = new Set([...uses.map(({ column }) => column.name), ...OUTPUT_NAMES]);
  const seen = new Set<string>();
  return uses.flatMap((use): OnnxInput[] => {
    const { column } = use;
    let { name } = column;
    const key = `${isString(use)} ${name}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const isSecond = strings.has(name) && !isString(use);
    if (isSecond || OUTPUT_NAMES.includes(name)) {
      while (taken.has(name)) name += isSecond ? "_number" : "_input";
      taken.add(name);
    }
    return [{ column, name, type: isString(use) ? "category" : quantityOf(use) }];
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
