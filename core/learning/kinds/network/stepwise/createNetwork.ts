import { refuseUnknown } from "../../../../base/choices";
import { ReckonError } from "../../../../base/errors";
import { Random } from "../../../../base/random";
import type { Model, ModelOutput, NumberInput } from "../../../model/model";
import { randomLayers } from "../training/newModel";
import { chooseRecipe } from "../training/recipe";
import { checkSettings, type Recipe } from "../../../training/settings";

export interface NetworkDesign {
  /** The units of every layer, from the inputs to the outputs, such as `[2, 4, 1]`. */
  shape: readonly number[];
  /** `backprop`, the default, has logistic outputs for values; `bpmll` has tanh ones for labels. */
  algorithm?: "backprop" | "bpmll";
  /** Of the hidden units. By default that of the outputs. */
  activation?: Recipe["activation"];
  /** Decides the first weights. The default is 1. */
  seed?: number;
}

/**
 * An untrained model without a table, for `learnExample` to teach. It takes its inputs, `x1`,
 * `x2`, …, and gives its outputs, `y1`, `y2`, …, without scaling them.
 */
export function createNetwork(design: NetworkDesign): Model {
  if (design.shape === undefined) {
    throw new ReckonError("A network needs a shape.", { hint: "Write: { shape: [2, 4, 1] }." });
  }
  refuseUnknown(design, ["shape", "algorithm", "activation", "seed"]);
  const { shape, algorithm = "backprop", activation, seed } = design;
  if (shape.length < 2 || !shape.every((units) => Number.isInteger(units) && units > 0)) {
    throw new ReckonError(`[${shape.join(", ")}] is not the shape of a network.`, {
      hint: "Give the units of each layer from the inputs to the outputs, each 1 or more.",
    });
  }
  const settings = { algorithm, activation, seed, hidden: shape.slice(1, -1) };
  checkSettings(settings);
  const task = algorithm === "bpmll" ? "multilabel" : "regression";
  const ends = { task, inputs: shape[0], outputs: shape[shape.length - 1] } as const;
  const recipe = chooseRecipe({ ...ends, rows: 1 }, settings);
  const layers = randomLayers(ends, recipe, new Random(recipe.seed));
  const names = numbered("y", ends.outputs);
  const output: ModelOutput =
    task === "multilabel"
      ? { task, labels: names, threshold: [...names.map(() => 0), 0] }
      : { task, targets: names.map((name) => ({ name, center: 0, scale: 1 })) };
  const inputs = numbered("x", ends.inputs).map(unscaledInput);
  return { format: "reckon-model", version: 1, algorithm, inputs, layers, output };
}

function numbered(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, at) => `${stem}${at + 1}`);
}

function unscaledInput(name: string): NumberInput {
  return { name, type: "number", flagged: false, center: 0, scale: 1, median: 0, min: -1, max: 1 };
}
