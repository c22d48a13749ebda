// A second kind of model, as small as one can be: a row belongs to the class whose mean is nearest.
import * as z from "zod";
import { classSizes } from "../../../core/learning/dataset/dataset";
import { valueColumns } from "../../../core/learning/dataset/modelData";
import { fitOutput } from "../../../core/learning/dataset/fitInputs";
import type { ModelKind } from "../../../core/learning/kinds/kind";
import { scoreNames } from "../../../core/learning/model/model";
import { onnxUnits } from "../../../core/learning/model/onnxUnits";
import { totalUnits } from "../../../core/learning/model/units";
import { writeRows } from "../../../core/learning/dataset/writeRows";
import { createForward } from "../../../core/learning/kinds/network/forward";
import { FORWARD_SOURCE } from "../../../core/learning/kinds/network/generated/forwardSource";

/** For each class, the weights of a sum that grows with nearness to its mean, bias last. */
type Body = { nearness: number[][] };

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
    writeRows(inputs, valueColumns(inputs, dataset.columns), rows, units, width);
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
  forward: ({ inputs, nearness }) =>
    createForward(inputs, [{ activation: "linear", weights: nearness }]),
  cost: ({ nearness }) => nearness.flat().length,
  describe: ({ nearness }) => `It has ${nearness.length} centres.`,
  exports: {
    js: ({ nearness }) =>
      `${FORWARD_SOURCE}(inputs, [{ activation: "linear", weights: ${JSON.stringify(nearness)} }])`,
    onnx({ inputs, nearness }, graph, values) {
      const units = onnxUnits(graph, inputs, values);
      return graph.weightedSums(units.value, nearness, units.positions);
    },
  },
};
