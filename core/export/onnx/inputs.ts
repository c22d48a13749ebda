import { ReckonError } from "../../base/errors";
import { rawColumnsOf } from "../../data/preparation";
import { columnOf, type Model } from "../../learning/model/model";
import { OUTPUT_NAMES } from "./outputs";

export interface OnnxInput {
  column: string;
  /** The column's name, with a suffix if an output has that name. */
  name: string;
  type: "double" | "string";
}

/** The graph's inputs: one for each raw column. */
export function onnxInputs({ inputs }: Model): OnnxInput[] {
  const wanted = inputs.map(columnOf);
  const columns = rawColumnsOf(wanted).map(({ name }) => name);
  const categories = new Set(
    inputs.filter(({ type }) => type === "category").map(({ name }) => name),
  );
  const derived = wanted.filter(({ preparation }) => preparation?.derived);
  const twofold = [...derived, ...rawColumnsOf(derived)].find(({ name }) => categories.has(name));
  if (twofold) {
    throw new ReckonError(
      `ONNX cannot express the column "${twofold.name}", which is both a category and part of a calculation.`,
      { hint: "Export as JavaScript, or train without this column." },
    );
  }
  const taken = new Set([...columns, ...OUTPUT_NAMES]);
  return columns.map((column) => {
    let name = column;
    if (OUTPUT_NAMES.includes(name)) while (taken.has(name)) name += "_input";
    return { column, name, type: categories.has(column) ? "string" : "double" };
  });
}

/** Where the graph's inputs differ from what `predict` takes. */
export function onnxWarnings({ inputs }: Model): string[] {
  return inputs.flatMap(({ name, type, preparation }) => {
    if (type === "date") return [`"${name}" is a date: give it as milliseconds since 1970.`];
    if (type !== "category" || !preparation?.mergeCase) return [];
    return [
      `ONNX cannot ignore case in "${name}". It knows the spellings of training, and their lower, upper and title case; any other counts as missing.`,
    ];
  });
}
