import { showNumber } from "../../base";
import { type Column, cellAt, numberColumn, textColumn } from "../../data";
import { rowOf } from "../evaluation/evaluation";
import { effectsOf, forwardOf } from "../model/answers";
import { type Model, scoreNames } from "../model/model";
import { categoryFinder } from "../predict/encode";
import { Pacer } from "../training/control";
import {
  checkReasonCount,
  effectsOnScore,
  largestFirst,
  type Reason,
  scoreChooser,
  valueForUser,
} from "./reasons";

/** The reasons for a block of rows. */
export interface BlockReasons {
  /** How many each row has. */
  count: number;
  at(row: number): Reason[];
}

interface ScoredRows {
  /** The inputs' columns, prepared. */
  columns: readonly Column[];
  values: readonly Float64Array[];
  scores: Float64Array;
}

/** A function that gives each row of a block the reasons that the model's predictor would. */
export function blockExplainer(
  model: Model,
  wanted: number,
  positive?: string,
): (block: ScoredRows, onProgress?: (rowsDone: number) => void) => Promise<BlockReasons> {
  checkReasonCount(wanted);
  const { inputs, output } = model;
  const choose = scoreChooser(output, positive);
  const [forward, onOutputs] = [forwardOf(model), effectsOf(model)];
  const finders = inputs.map((input) => (input.type === "category" ? categoryFinder(input) : null));
  const count = Math.min(wanted, inputs.length);
  const width = scoreNames(output).length;
  const one = new Float64Array(inputs.length);

  return async ({ columns, values, scores }, onProgress) => {
    const rowCount = scores.length / width;
    const chosen = new Int32Array(rowCount * count);
    const sizes = new Float64Array(rowCount * count);
    const pacer = new Pacer();
    for (let row = 0; row < rowCount; row++) {
      if (pacer.isDue) {
        onProgress?.(row);
        await pacer.breathe();
      }
      for (let input = 0; input < one.length; input++) one[input] = values[input][row];
      const score = choose(rowOf(scores, row, width));
      const { effects } = effectsOnScore(output, Array.from(forward(one)), onOutputs(one), score);
      largestFirst(effects, count).forEach((input, place) => {
        chosen[row * count + place] = input;
        sizes[row * count + place] = effects[input];
      });
    }
    const at = (row: number): Reason[] =>
      Array.from(chosen.subarray(row * count, (row + 1) * count), (input, place) => {
        const cell = cellAt(columns[input], row);
        const unseen = finders[input]?.(cell) === undefined ? cell : undefined;
        const value = valueForUser(inputs[input], values[input][row], unseen);
        return { column: inputs[input].name, value, effect: sizes[row * count + place] };
      });
    return { count, at };
  };
}

/** `reason_1`, `reason_1_value`, `reason_1_effect` and so on. */
export function reasonColumns({ count, at }: BlockReasons, rowCount: number): Column[] {
  const places = Array.from({ length: count }, () => ({
    names: new Array<string>(rowCount),
    values: new Array<string | null>(rowCount),
    effects: new Float64Array(rowCount),
  }));
  for (let row = 0; row < rowCount; row++) {
    at(row).forEach(({ column, value, effect }, place) => {
      places[place].names[row] = column;
      places[place].values[row] = typeof value === "number" ? showNumber(value) : value;
      places[place].effects[row] = effect;
    });
  }
  return places.flatMap(({ names, values, effects }, place) => [
    textColumn(`reason_${place + 1}`, names),
    textColumn(`reason_${place + 1}_value`, values),
    numberColumn(`reason_${place + 1}_effect`, effects),
  ]);
}
