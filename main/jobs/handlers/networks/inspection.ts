import { ReckonError } from "../../../../core/base/errors";
import { decisionMap } from "../../../../core/learning/evaluation/decisionMap";
import { measureImportance } from "../../../../core/usecases/examineModel";
import { editWeights, pictureNetwork } from "../../../../core/usecases/inspectNetwork";
import { modelFor } from "../../../store/models";
import { type NetworkHandlers, openData, openModel, saveChange } from "./openModels";

export const inspectionHandlers: NetworkHandlers<"importance" | "map" | "diagram" | "edit"> = {
  /** On the rows that judged the model, unless another table is given. */
  async "networks.importance"(input, context) {
    const { model, run, evaluation } = await openModel(context, input.model);
    const table = input.table ?? (run?.test ?? run?.data)?.version;
    if (!table)
      throw new ReckonError("Importance is measured on a table.", { hint: "Choose one." });
    const rows = input.table ? undefined : evaluation?.rows;
    const data = await openData(context, table);
    return measureImportance(modelFor(model, data), data, {
      rows,
      onProgress: context.progress,
    });
  },

  "networks.map": async ({ model, x, y }, context) =>
    decisionMap((await openModel(context, model)).model, { x, y, steps: 100 }),

  async "networks.diagram"({ model: version, table, ...request }, context) {
    const { model } = await openModel(context, version);
    const data = table ? await openData(context, table) : undefined;
    return pictureNetwork(data ? modelFor(model, data) : model, { ...request, table: data });
  },

  async "networks.edit"({ model: version, edit }, context) {
    const { model, run, evaluation } = await openModel(context, version);
    const edited = {
      model: editWeights(model, edit, version),
      run: run && { ...run, edited: true },
      evaluation,
    };
    return saveChange(context, version, edited, "Weights edited");
  },
};
