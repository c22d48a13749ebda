import { ReckonError } from "../base";
import { rawColumnsOf } from "../data";
import type { Model, ModelOutput } from "../learning";
import {
  columnOf,
  effectsSourceBy,
  kindOf,
  PREDICTOR_SOURCE,
  scoreNames,
  splitModel,
} from "../learning";

/** JavaScript, without imports, for an expression whose value is the model's `Predictor`. */
export function predictorExpression(model: Model): string {
  const kind = kindOf(model.algorithm);
  const forward = kind.exports.js?.(model);
  if (!forward)
    throw new ReckonError(`A model by ${model.algorithm} cannot be exported as JavaScript.`);
  // Escaping "<" lets the module be pasted into a page's script element.
  const frame = JSON.stringify(splitModel(model).frame).replaceAll("<", "\\u003c");
  const effects = effectsSourceBy(kind, model, "forward");
  return `((model, { inputs } = model, forward = ${forward}) => ${PREDICTOR_SOURCE}(model, forward, () => ${effects}))(${frame})`;
}

/** The model as one ES module without imports. */
export function toModule(model: Model): string {
  return `// A model exported from Reckon. predict(row) takes raw values by column name.

const predictor = ${predictorExpression(model)};

export const columns = predictor.columns;
export const predict = (row) => predictor.predict(row);
export const reasons = (row, count, positive) => predictor.explain(row, count, positive).reasons;
export const filledIn = (row) => predictor.filledIn(row);
`;
}

const quoted = (value: string | number): string => JSON.stringify(value);

/** TypeScript's declarations for `toModule`. */
export function toDeclarations(model: Model): string {
  const fields = rawColumnsOf(model.inputs.map(columnOf)).map(({ name, type }) => {
    const other = type === "text" ? "boolean" : type === "date" ? "Date" : "number";
    return `  ${quoted(name)}: string | ${other} | null;`;
  });
  return `/** Null is a missing value. Other fields are ignored. */
export interface Row {
${fields.join("\n")}
}

export type ScoreName = ${scoreNames(model.output).map(quoted).join(" | ")};

export interface Prediction {
  prediction: ${predictionType(model.output)};
  scores: Record<ScoreName, number>;
}

export interface Reason {
  column: ${model.inputs.map(({ name }) => quoted(name)).join(" | ")};
  value: string | number | null;
  /** On the log-odds of a class, a target's value or a label's score. Above 0 is in favour. */
  effect: number;
}

export const columns: (keyof Row)[];

/** Throws if a column is absent, or holds text where a number is needed. */
export function predict(row: Row): Prediction;

/** The \`count\` inputs that did most for or against \`positive\`: by default the model's positive class, or else the prediction. */
export function reasons(row: Row, count?: number, positive?: ScoreName): Reason[];

/** The inputs that \`predict\` fills in. A gap is expected if training had such gaps too. */
export function filledIn(row: Row): { column: string; gap: "missing" | "unseen"; expected: boolean }[];
`;
}

function predictionType(output: ModelOutput): string {
  if (output.task === "classification") return output.classes.map(quoted).join(" | ");
  if (output.task === "multilabel") return "ScoreName[]";
  return output.targets.length === 1 ? "number" : "Record<ScoreName, number>";
}
