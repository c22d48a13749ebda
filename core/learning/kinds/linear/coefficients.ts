import { formatNumber } from "../../../base";
import { DAY } from "../../../data";
import { type Model, scoreNames } from "../../model/model";
import { toScores } from "../../predict/decode";
import type { Coefficient } from "../kind";
import { type LinearBody, scoreOf } from "./effects";

/**
 * The model as one sum in the columns' own units: of the targets, or of log-odds. A class is set
 * against the first, a category against the commonest, and a missing number against the median.
 */
export function coefficientsOf(model: Model & LinearBody): Coefficient[] {
  const { inputs, output, terms } = model;
  const names = scoreNames(output);
  const minus = (row: number[], other: number[], times = 1): number[] =>
    row.map((value, at) => value - times * other[at]);
  const inOwnUnits = (row: number[]): number[] => {
    if (output.task === "multilabel") return row;
    if (output.task === "regression") return row.map((each, at) => each * output.targets[at].scale);
    return row.map((each) => (each - row[0]) / (output.temperature ?? 1));
  };
  const line = (term: string, column: string | null, values: number[]): Coefficient => {
    const named = names.map((name, at): [string, number] => [name, values[at]]);
    const first = output.task === "classification" ? 1 : 0;
    return { term, column, values: Object.fromEntries(named.slice(first)) };
  };

  let { intercepts } = model;
  const lines = inputs.flatMap((input, index) => {
    const { name, flagged } = input;
    const { rows, limits } = terms[index];
    const own = (term: string, row: number[]): Coefficient => line(term, name, inOwnUnits(row));
    const gap = (usual: number[]): Coefficient[] =>
      flagged ? [own(`${name} is missing`, minus(rows.at(-1)!, usual))] : [];
    if (input.type === "category") {
      intercepts = minus(intercepts, rows[0], -1);
      const each = input.categories.map((category, at) =>
        own(`${name} = ${category}`, minus(rows[at], rows[0])),
      );
      return [...each, ...gap(rows[0])];
    }
    const [slopes, central] = rows;
    intercepts = minus(minus(intercepts, central, -1), slopes, input.center / input.scale);
    const isDate = input.type === "date";
    const range = limits && !isDate && limits.map((limit) => formatNumber(limit, 6)).join(" to ");
    const term = isDate
      ? `${name}, in days since 1970`
      : range
        ? `${name}, held to ${range}`
        : name;
    const perUnit = slopes.map((slope) => (slope / input.scale) * (isDate ? DAY : 1));
    const atMedian = minus(central, slopes, -scoreOf(input, limits, input.median));
    return [own(term, perUnit), ...gap(atMedian)];
  });
  const priors = output.task === "classification" ? output.priors : undefined;
  const constants =
    output.task === "regression"
      ? toScores(output, intercepts)
      : inOwnUnits(intercepts).map(
          (each, at) => each + (priors ? Math.log(priors[at] / priors[0]) : 0),
        );
  return [line("(intercept)", null, constants), ...lines];
}
