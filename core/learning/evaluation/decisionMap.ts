import { clamp, countTo, ReckonError, suggestName } from "../../base";
import type { Cell } from "../../data";
import { createPredictor, scoreRows } from "../model/answers";
import { type Model, scoreNames } from "../model/model";
import { decide } from "./evaluation";

const MOST_STEPS = 200;

export interface MapRequest {
  /** Two of the model's inputs. */
  x: string;
  y: string;
  /** Points along an axis of numbers. */
  steps?: number;
  /** Values for the other columns; the rest are typical. */
  others?: Record<string, Cell>;
}

export interface DecisionMap {
  /** Numbers across the range seen in training (dates in milliseconds), or categories. */
  xs: (number | string)[];
  ys: (number | string)[];
  scoreNames: string[];
  /** Cells run along x first. Each has a score for each name. */
  scores: Float64Array;
  /** For each cell: a class's position, each target's value, or 0 or 1 for each label. */
  predicted: Float64Array;
}

/** What the model predicts across two inputs while the others stay put. */
export async function decisionMap(model: Model, request: MapRequest): Promise<DecisionMap> {
  const steps = clamp(Math.round(request.steps ?? 60), 2, MOST_STEPS);
  if (request.x === request.y) throw new ReckonError("A decision map needs two different inputs.");
  const [x, y] = [request.x, request.y].map((name) => axisOf(model, name, steps));
  const predictor = createPredictor(model);
  const base = predictor.encode({ ...predictor.typical, ...request.others });
  const cells = countTo(x.values.length * y.values.length);
  const columns = Array.from(base, (value) => new Float64Array(cells.length).fill(value));
  for (const cell of cells) {
    x.place(cell % x.values.length, columns, cell);
    y.place(Math.floor(cell / x.values.length), columns, cell);
  }
  const scores = await scoreRows(model, columns, cells);
  const { output } = model;
  const predicted = decide(output, scores);
  return { xs: x.values, ys: y.values, scoreNames: scoreNames(output), scores, predicted };
}

interface Axis {
  values: (number | string)[];
  place(step: number, columns: Float64Array[], cell: number): void;
}

function axisOf({ inputs }: Model, name: string, steps: number): Axis {
  const names = inputs.map((input) => input.name);
  const index = names.indexOf(name);
  if (index < 0) {
    throw new ReckonError(`The model has no input "${name}".`, { hint: suggestName(name, names) });
  }
  const input = inputs[index];
  const values =
    input.type === "category"
      ? input.categories.slice(0, MOST_STEPS)
      : Array.from({ length: steps }, (_, at) => {
          const [low, high] = input.span ?? [input.min, input.max];
          return low + (at * (high - low)) / (steps - 1);
        });
  return {
    values,
    place(step, columns, cell) {
      columns[index][cell] = input.type === "category" ? step : Number(values[step]);
    },
  };
}
