// A Python script that proves an ONNX export: it exits with 1 unless that gives Reckon's answers.
import { quantityReader } from "../../data";
import { type Model, type ModelOutput, scoreNames, toPrediction } from "../../learning";
import type { Json } from "../../rules";
import type { CheckedRow } from "../decision";
import { type OnnxInput, onnxInputs } from "../onnx/inputs";

/** The graph's layers are in single precision. */
const TOLERANCE = 1e-4;
const MOST_NUDGED = 20;

export function onnxCheck(model: Model, fileName: string, rows: readonly CheckedRow[]): string {
  const { output } = model;
  const inputs = onnxInputs(model);
  const names = scoreNames(output);
  const cases = rows.flatMap(({ row, answer }) => {
    if (!answer) return [];
    const scores = names.map((name) => (answer.scores as Record<string, number>)[name]);
    const cells = inputs.map((input) => cellFor(input, row[input.column.name]));
    return `    ${python([cells, scores, predictionFor(output, scores)])},`;
  });
  const scales =
    output.task === "regression"
      ? output.targets.map(({ center, scale }) => [center, scale])
      : names.map(() => [0, 1]);
  return `"""Checks that an ONNX export gives Reckon's answers, and exits with 1 if one differs."""
# pip install onnxruntime
import pathlib
import sys

import numpy as np
import onnxruntime

MODEL = pathlib.Path(__file__).with_name(${python(fileName)})
# Each input's name, and whether it is a string.
INPUTS = ${python(inputs.map(({ name, type }) => [name, type === "category"]))}
# A score may be off by this share of its scale, or of its distance from its centre.
TOLERANCE = ${TOLERANCE}
CENTRES, SCALES = np.array(${python(scales)}).T
# Cells, scores and the prediction, which is None where the scores settle it or nearly tie.
CASES = [
${cases.join("\n")}
]

feeds = {
    name: np.array([[cells[at]] for cells, _, _ in CASES], dtype=object if is_string else float)
    for at, (name, is_string) in enumerate(INPUTS)
}
predictions, scores = onnxruntime.InferenceSession(str(MODEL)).run(["prediction", "scores"], feeds)
wrong = 0
for at, (cells, wanted, prediction) in enumerate(CASES):
    allowed = TOLERANCE * np.maximum(np.abs(SCALES), np.abs(wanted - CENTRES))
    given = predictions.tolist()[at]
    if np.all(np.abs(scores[at] - wanted) <= allowed) and prediction in (None, given):
        continue
    wrong += 1
    if wrong <= 5:
        print(f"For {cells}\\n  the model gives {given} {scores[at].tolist()}\\n  and Reckon gave {prediction} {wanted}", file=sys.stderr)
if wrong:
    sys.exit(f"{wrong} of {len(CASES)} rows differ from Reckon's answers.")
print(f"All {len(CASES)} rows give Reckon's answers.")
`;
}

function cellFor({ column, type }: OnnxInput, cell: Json): string | number | null {
  if (type === "category") return typeof cell === "object" ? "" : String(cell);
  const number = quantityReader(type, column.preparation)(cell) ?? NaN;
  return Number.isNaN(number) ? null : number;
}

/** As the graph gives it, or null if scores within the tolerance could give another. */
function predictionFor(output: ModelOutput, scores: number[]): string | number[] | null {
  if (output.task === "regression") return null;
  const decide = (values: number[]): string | number[] => {
    const { prediction } = toPrediction(output, values);
    if (output.task === "classification") return String(prediction as string | number);
    return output.labels.map((label) => Number((prediction as string[]).includes(label)));
  };
  const own = decide(scores);
  const largest = [...scores.keys()].sort((a, b) => scores[b] - scores[a]).slice(0, MOST_NUDGED);
  const isClose = largest.some((at) =>
    [-TOLERANCE, TOLERANCE].some(
      (step) => String(decide(scores.with(at, scores[at] + step))) !== String(own),
    ),
  );
  return isClose ? null : own;
}

function python(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(python).join(", ")}]`;
  if (typeof value === "boolean") return value ? "True" : "False";
  return value === null ? "None" : JSON.stringify(value);
}
