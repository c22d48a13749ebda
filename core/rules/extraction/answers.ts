import { namesAnAmount } from "../../data";
import { printNumber, printString } from "../language/print/expressions";
import { quoteName } from "../language/syntax/names";
import { classOf, type Targets, type TreeNode } from "./tree";

/** A model's predictions as something for a tree to learn, and a leaf as a prediction again. */
export interface Answers {
  targets: Targets;
  type: string;
  declaration?: string;
  /** For numbers: how near a rule must come to each target to agree with the model. */
  tolerances?: number[];
  agrees(leaf: TreeNode, row: number): boolean;
  describe(leaf: TreeNode): { value: string; title: string };
}

interface Prediction {
  prediction: unknown;
  scores: Record<string, number>;
}

/** Numbers agree within this share of the range of the model's predictions. */
const TOLERANCE = 0.1;

/** The first `realRows` predictions are those of the table. */
export function answersOf(
  output: { task: "classification" | "regression" | "multilabel"; scoreNames: string[] },
  predictions: Prediction[],
  realRows: number,
): Answers {
  if (output.task === "regression") return numberAnswers(output.scoreNames, predictions, realRows);
  const codes = new Map<string, number>();
  const classes = Int32Array.from(predictions, ({ prediction }) => {
    const key = JSON.stringify(prediction);
    return codes.get(key) ?? codes.set(key, codes.size).size - 1;
  });
  const values = [...codes.keys()].map((key) => JSON.parse(key) as string | number | string[]);
  const print = (value: string | number): string =>
    typeof value === "string" ? printString(value) : printNumber(value);
  const numeric = values.every(Number.isSafeInteger) ? "Integer" : "Double";
  return {
    targets: { kind: "classes", width: values.length, classes },
    type:
      output.task === "multilabel"
        ? "String[]"
        : typeof values[0] === "string"
          ? "String"
          : numeric,
    agrees: (leaf, row) => classOf(leaf) === classes[row],
    describe(leaf) {
      const value = values[classOf(leaf)];
      if (!Array.isArray(value)) return { value: print(value), title: String(value) };
      return { value: `[${value.map(print).join(", ")}]`, title: value.join(" ") || "None" };
    },
  };
}

const typeOf = (target: string): string => (namesAnAmount(target) ? "Decimal" : "Double");

function numberAnswers(names: string[], predictions: Prediction[], realRows: number): Answers {
  const width = names.length;
  const ranges = names.map((name) => {
    const own = Float64Array.from(
      predictions.slice(0, realRows),
      ({ scores }) => scores[name],
    ).sort();
    return { low: own[0], span: own[realRows - 1] - own[0] || 1 };
  });
  const numbers = new Float64Array(predictions.length * width).map((_, at) => {
    const { low, span } = ranges[at % width];
    return (predictions[Math.floor(at / width)].scores[names[at % width]] - low) / span;
  });
  // Three digits of the range are more than a leaf's mean can claim.
  const valuesOf = ({ mean }: TreeNode): number[] =>
    ranges.map(({ low, span }, at) => {
      const value = low + span * mean[at];
      const digits =
        3 + Math.floor(Math.log10(Math.abs(value) || span)) - Math.floor(Math.log10(span));
      return Number(value.toPrecision(Math.min(17, Math.max(1, digits))));
    });
  return {
    targets: { kind: "numbers", width, numbers },
    type: width === 1 ? typeOf(names[0]) : "Targets",
    declaration:
      width === 1
        ? undefined
        : `class Targets { ${names.map((name) => `${typeOf(name)} ${quoteName(name)};`).join(" ")} }`,
    tolerances: ranges.map(({ span }) => TOLERANCE * span),
    agrees: (leaf, row) =>
      valuesOf(leaf).every(
        (value, at) =>
          Math.abs((value - ranges[at].low) / ranges[at].span - numbers[row * width + at]) <=
          TOLERANCE,
      ),
    describe(leaf) {
      const values = valuesOf(leaf).map(printNumber).join(", ");
      return { value: width === 1 ? values : `new Targets(${values})`, title: "Case" };
    },
  };
}
