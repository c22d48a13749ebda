// A second kind of model, as small as one can be: a row belongs to the class whose mean is nearest.
import * as z from "zod";
import { classSizes } from "../../../core/learning/dataset/dataset";
import { rowEncoder } from "../../../core/learning/dataset/modelData";
import { fitOutput } from "../../../core/learning/dataset/fitInputs";
import type { ModelKind } from "../../../core/learning/kinds/kind";
import { scoreNames, totalUnits } from "../../../core/learning/model/model";

/** For each class, the weights of a sum that grows with nearness to its mean, bias last. */
type Body = { nearness: number[][] };

const createForward = (nearness: number[][]) => (units: Float32Array) =>
  nearness.map((row) => row.reduce((sum, weight, at) => sum + weight * (units[at] ?? 1), 0));

export const centres: ModelKind<Body, { sharpness: number }> = {
  title: "Centres",
  structureHint: "One for each class.",
  algorithms: ["nearest"],
  settings: {
    sharpness: {
      label: "Sharpness",
      hint: "More makes the scores bolder.",
      takes: "number",
      schema: z.number().positive("Give a number above 0"),
    },
  },
  body: { nearness: z.array(z.array(z.number())) },
  faultIn: ({ nearness, output }) =>
    nearness.length === scoreNames(output).length ? undefined : "a class has no centre",
  plan: (_, { outputs }, { sharpness = 1 }) => ({
    settings: { sharpness },
    structure: `${outputs} centres`,
  }),
  async fit({ dataset, rows, inputs, recipe }) {
    const width = totalUnits(inputs);
    const units = new Float32Array(rows.length * width);
    rowEncoder(inputs, dataset.columns)(rows, units, width);
    const sizes = classSizes(dataset, rows);
    const means = sizes.map(() => new Array<number>(width).fill(0));
    units.forEach((unit, at) => {
      const label = dataset.truth[rows[Math.floor(at / width)]];
      means[label][at % width] += unit / sizes[label];
    });
    const nearness = means.map((mean) =>
      [...mean, -(Math.hypot(...mean) ** 2) / 2].map((weight) => recipe.sharpness * weight),
    );
    return { body: { nearness }, output: fitOutput(dataset, rows) };
  },
  forward: ({ nearness }) => createForward(nearness),
  cost: ({ nearness }) => nearness.flat().length,
  describe: ({ nearness }) => `It has ${nearness.length} centres.`,
  exports: {
    js: ({ nearness }) => `(${createForward.toString()})(${JSON.stringify(nearness)})`,
    onnx: ({ nearness }, graph, units) =>
      graph.weightedSums(units.value, nearness, units.positions),
  },
};
