import type { ModelOutline } from "../../formula";
import { boundsBy, takesSums } from "../kinds/bounds";
import { kindOf } from "../kinds/kinds";
import { toPrediction, toScores } from "../predict/decode";
import { createRowEncoder } from "../predict/encode";
import { type Model, scoreNames } from "./model";

export function outlineOf(model: Model): ModelOutline {
  const { output } = model;
  const ofClasses = output.task === "classification" ? output : undefined;
  const kind = kindOf(model.algorithm);
  return {
    inputs: model.inputs.map((input) => {
      const { columns, encode } = createRowEncoder([input]);
      return {
        columns,
        read: (cells) => encode(cells)[0],
        isCell:
          input.type === "number" &&
          !input.preparation?.derived &&
          !input.preparation?.missing?.length,
        categories: input.type === "category" ? input.categories : undefined,
        spread: input.type === "category" ? undefined : Math.abs(input.scale),
      };
    }),
    scoreNames: scoreNames(output),
    classes: ofClasses?.classes,
    largestWins: ofClasses !== undefined && !ofClasses.positive && !ofClasses.costs,
    sums: takesSums(model) ? kind.sums?.(model) : undefined,
    bounds: output.task === "multilabel" ? undefined : boundsBy(kind, model),
    decode(outputs) {
      // Bounds may overshoot, and a share of less than nothing has no meaning.
      const kept =
        ofClasses?.normalise === "share" ? outputs.map((each) => Math.max(each, 0)) : outputs;
      return toPrediction(output, toScores(output, kept));
    },
  };
}
