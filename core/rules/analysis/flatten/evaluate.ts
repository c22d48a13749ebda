// A flattened ruleset on one row.
import { type Decimal, decimalOf, longDigits, ReckonError } from "../../../base";
import { formatDate, parseDate, parseDecimal } from "../../../data";
import type { Formula, Scalar, ValueType } from "../../../formula";
import { decimalIn, exactFunctionOf, isCall, isColumn, typeOf } from "../../../formula";
import { isCompound } from "./compounds";
import type { Flat, FlatInput, FlatModel, FlatValue, ModelStep } from "./flat";
import { COLUMN_TYPES, constantOf, written } from "./graph";

/** A value as a run's outputs show it. */
export type Shown = null | boolean | Decimal | string | Shown[] | { [name: string]: Shown };

export interface EvaluatedRow {
  /** Of an input or a step. */
  step(name: string): Scalar;
  /** Of any formula over the inputs and steps. */
  of(formula: Formula): Scalar;
  json(value: FlatValue): Shown;
}

type Compiled = (slots: Scalar[]) => Scalar;

/** An input that the row lacks is unknown. */
export type Evaluator = (row: Readonly<Record<string, unknown>>) => EvaluatedRow;

export function evaluatorOf(
  { inputs, steps }: Pick<Flat, "inputs" | "steps">,
  models?: ReadonlyMap<string, FlatModel>,
): Evaluator {
  const places = new Map([...inputs, ...steps].map(({ name }, at) => [name, at]));
  const computes = steps.map((step) =>
    "formula" in step
      ? compile(step.formula, places)
      : asker(step, models!.get(step.model)!, places),
  );
  const known = new WeakMap<object, Compiled>();
  return (row) => {
    const slots = inputs.map((input) =>
      scalarFor(input, Object.hasOwn(row, input.name) ? row[input.name] : null),
    );
    for (const compute of computes) slots.push(compute(slots));
    const of = (formula: Formula): Scalar => {
      if (typeof formula === "number") return formula;
      if (!known.has(formula)) known.set(formula, compile(formula, places));
      return known.get(formula)!(slots);
    };
    const json = (value: FlatValue): Shown => {
      if (!isCompound(value)) return shown(of(value), typeOf(value));
      if ("fields" in value)
        return Object.fromEntries(
          Object.entries(value.fields).map(([name, part]) => [name, json(part)]),
        );
      if ("choices" in value) return json(value.choices.find(({ when }) => of(when) === 1)!.value);
      return value.items.filter(({ when }) => of(when) === 1).map((item) => json(item.value));
    };
    return { step: (name) => slots[places.get(name)!], of, json };
  };
}

/** The formula of a value of an input, which is given as a run's outputs would show it. */
export function constantFor(input: FlatInput, given: unknown): Formula {
  return written(scalarFor(input, given), COLUMN_TYPES[input.type]);
}

export function scalarFor({ type }: FlatInput, given: unknown): Scalar {
  if (given === null || given === undefined) return NaN;
  if (type === "string") return String(given as Scalar);
  if (type === "date" && typeof given === "string") return parseDate(given);
  if (type !== "decimal" || typeof given === "number") return Number(longDigits(given) ?? given);
  const digits = longDigits(given);
  const exact = digits === undefined ? parseDecimal(given as string) : decimalOf(digits);
  return typeof exact === "object" ? String(exact) : (exact ?? NaN);
}

export function shown(value: Scalar, type: ValueType): Shown {
  if (Number.isNaN(value)) return null;
  if (type === "flag") return value === 1;
  if (type === "date") return formatDate(value as number);
  return type === "decimal" ? decimalIn(value) : value;
}

/** A row that the model refuses has an unknown answer. */
function asker(step: ModelStep, model: FlatModel, places: Map<string, number>): Compiled {
  const cells = model.columns.map((column) => {
    const formula = step.inputs[column];
    const [compute, type] = [compile(formula, places), typeOf(formula)];
    return (slots: Scalar[]): Shown => shown(compute(slots), type === "decimal" ? "text" : type);
  });
  return (slots) => {
    try {
      const { prediction, scores } = model.predict(cells.map((cell) => cell(slots)));
      return step.score === undefined ? (prediction as Scalar) : scores[step.score];
    } catch (error) {
      if (error instanceof ReckonError) return NaN;
      throw error;
    }
  };
}

function compile(formula: Formula, places: Map<string, number>): Compiled {
  if (isColumn(formula)) {
    const place = places.get(formula.column)!;
    return (slots) => slots[place];
  }
  if (!isCall(formula)) {
    const value = constantOf(formula)!;
    return () => value;
  }
  const args = formula.args.map((arg) => compile(arg, places));
  const [x, y, z] = args;
  // Most of a ruleset is these, which need no list of arguments and skip what they can.
  switch (formula.op) {
    case "not":
      return (slots) => 1 - (x(slots) as number);
    case "if":
      return (slots) => {
        const test = x(slots);
        return test === 1 ? y(slots) : test === 0 ? z(slots) : NaN;
      };
    case "coalesce":
      return (slots) => {
        const value = x(slots);
        return Number.isNaN(value) ? y(slots) : value;
      };
    case "and":
    case "or": {
      const decisive = Number(formula.op === "or");
      return (slots) => {
        let result = 1 - decisive;
        for (const arg of args) {
          const truth = arg(slots);
          if (truth === decisive) return decisive;
          if (Number.isNaN(truth)) result = NaN;
        }
        return result;
      };
    }
  }
  const compute = exactFunctionOf(formula);
  if (!formula.args.some((arg) => isCall(arg) || isColumn(arg))) {
    const value = compute(args.map((arg) => arg([])));
    return () => value;
  }
  const given: Scalar[] = args.map(() => NaN);
  return (slots) => {
    for (let at = 0; at < args.length; at++) given[at] = args[at](slots);
    return compute(given);
  };
}
