import * as z from "zod";
import { countOf, ReckonError } from "../../../base";
import { pythonForward } from "../../../formula";
import { type Model, type ModelInput, scoreNames } from "../../model/model";
import { LARGEST_UNIT } from "../../model/units";
import type { ModelKind, OnnxGraph } from "../kind";
import { coefficientsOf } from "./coefficients";
import { createEffects, type LinearBody, type Term } from "./effects";
import { fit, type LinearSettings } from "./fit";
import { createForward } from "./forward";
import { EFFECTS_SOURCE } from "./generated/effectsSource";
import { FORWARD_SOURCE } from "./generated/forwardSource";
import { linearInSql } from "./sql";
import { sumsOf } from "./sums";

/** Fitting holds a few dozen copies of the weights. */
const MOST_WEIGHTS = 2_000_000;

type LinearModel = Model & LinearBody;

const isLabels = ({ output }: Model): boolean => output.task === "multilabel";
// One check for a whole list: a schema for each of a million numbers is slow.
const numbers = z.custom<number[]>(
  (value) =>
    Array.isArray(value) &&
    value.every((each) => Number.isFinite(each) && Math.abs(each as number) < 1e200),
  "expected a list of finite numbers",
);
const argumentsOf = (model: LinearModel): string =>
  `(inputs, ${JSON.stringify({ intercepts: model.intercepts, terms: model.terms })}, ${isLabels(model)})`;

/** A weighted sum of the inputs: ridge regression for values, logistic for classes and labels. */
export const linear: ModelKind<LinearBody, LinearSettings> = {
  title: "Linear model",
  structureHint: "One for each number and each category.",
  step: "step",
  algorithms: ["linear"],
  settings: {
    penalty: {
      label: "Penalty",
      hint: "More keeps a linear model's coefficients smaller.",
      takes: "number",
      schema: z.number().min(0, "Give a number, 0 or more").max(1e12),
    },
  },
  body: {
    intercepts: numbers,
    terms: z.array(
      z.object({ rows: z.array(numbers), limits: z.tuple([z.number(), z.number()]).optional() }),
    ),
  },
  faultIn({ inputs, output, intercepts, terms }) {
    const { length } = scoreNames(output);
    const fits = ({ rows }: Term, at: number): boolean =>
      rows.length === (inputs[at].type === "category" ? inputs[at].categories.length : 2) + 1 &&
      rows.every((row) => row.length === length);
    if (output.task === "classification" && output.normalise === "share") {
      return "a linear model cannot give shares";
    }
    return intercepts.length === length && terms.length === inputs.length && terms.every(fits)
      ? undefined
      : "the coefficients do not fit the inputs and outputs";
  },

  plan(_, { task, inputs, outputs }, { penalty }) {
    const count = (inputs + 1) * (task === "classification" ? outputs - 1 : outputs);
    const structure = countOf(count, "coefficient");
    if (count <= MOST_WEIGHTS) return { settings: { penalty }, structure };
    throw new ReckonError(`A linear model of ${structure} is too large for memory.`, {
      hint: `The limit is ${countOf(MOST_WEIGHTS, "coefficient")}. Use fewer inputs or classes.`,
    });
  },
  fit,

  forward: (model) => createForward(model.inputs, model, isLabels(model)),
  effects: (model) => createEffects(model.inputs, model, isLabels(model)),
  coefficients: coefficientsOf,
  sums: sumsOf,
  cost: ({ terms, intercepts }) => terms.length * intercepts.length,
  describe: ({ terms }) => `The model is a weighted sum of ${countOf(terms.length, "column")}.`,
  exports: {
    js: (model) => FORWARD_SOURCE + argumentsOf(model),
    effects: (model) => EFFECTS_SOURCE + argumentsOf(model),
    python: (model) =>
      pythonForward("_linear", {
        inputs: model.inputs.map((input) =>
          input.type === "category" ? null : { center: input.center, scale: input.scale },
        ),
        intercepts: model.intercepts,
        terms: model.terms,
        is_labels: isLabels(model),
      }),
    sql: linearInSql,
    onnx(model, graph, values) {
      const sums = model.terms.reduce(
        (total, term, at) =>
          graph.node("Add", [total, onnxTerm(graph, model.inputs[at], term, values[at])]),
        graph.constant("double", model.intercepts),
      );
      if (model.output.task === "regression") return sums;
      return graph.cast(isLabels(model) ? graph.node("Sigmoid", [sums]) : sums, "float");
    },
  },
};

/** `addTerm` in ONNX. */
function onnxTerm(
  graph: OnnxGraph,
  input: ModelInput,
  { rows, limits }: Term,
  value: string,
): string {
  const number = (each: number): string => graph.constant("double", [each], []);
  const isPresent = graph.node("Equal", [value, value]);
  if (input.type === "category") {
    const table = graph.constant("double", rows.flat(), [rows.length, rows[0].length]);
    const position = graph.node("Where", [isPresent, value, number(rows.length - 1)]);
    return graph.node("Flatten", [graph.node("Gather", [table, graph.cast(position, "int64")])]);
  }
  const [slopes, central, gap] = rows.map((row) => graph.constant("double", row));
  const kept = limits ? graph.node("Clip", [value, ...limits.map(number)]) : value;
  const apart = graph.node("Div", [
    graph.node("Sub", [kept, number(input.center)]),
    number(input.scale),
  ]);
  const score = graph.node("Clip", [apart, number(-LARGEST_UNIT), number(LARGEST_UNIT)]);
  const added = graph.node("Add", [central, graph.node("Mul", [score, slopes])]);
  return graph.node("Where", [isPresent, added, gap]);
}
