import { ReckonError } from "../../../../core/base/errors";
import { decisionMap } from "../../../../core/learning/evaluation/decisionMap";
import { diagramOf, unitNames } from "../../../../core/learning/kinds/network/inspect/diagram";
import {
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../../../../core/learning/kinds/network/inspect/edits";
import { neuronAt } from "../../../../core/learning/kinds/network/inspect/neurons";
import type { Model } from "../../../../core/learning/model/model";
import { inspectRow, measureImportance } from "../../../../core/usecases/examineModel";
import type { WeightEdit } from "../../../ipc/calls/networks";
import { type NetworkHandlers, openData, openModel, saveChange } from "./openModels";

export const inspectionHandlers: NetworkHandlers<"importance" | "map" | "diagram" | "edit"> = {
  /** On the rows that judged the model, unless another table is given. */
  async "networks.importance"(input, context) {
    const { model, run, evaluation } = await openModel(context, input.model);
    const table = input.table ?? (run?.test ?? run?.data)?.version;
    if (!table)
      throw new ReckonError("Importance is measured on a table.", { hint: "Choose one." });
    const rows = input.table ? undefined : evaluation?.rows;
    return measureImportance(model, await openData(context, table), {
      rows,
      onProgress: context.progress,
    });
  },

  "networks.map": async ({ model, x, y }, context) =>
    decisionMap((await openModel(context, model)).model, { x, y, steps: 100 }),

  async "networks.diagram"({ table, row, firsts, room, chosen, ...input }, context) {
    const { model } = await openModel(context, input.model);
    const state = table ? inspectRow(model, await openData(context, table), row) : undefined;
    const columns = diagramOf(model, state, firsts, room);
    if (!chosen) return { columns };
    const { layer, neuron } = chosen;
    const found = neuronAt(model, chosen, state);
    const names = unitNames(model);
    const values = layer === 0 ? state?.inputs : state?.layers[layer - 1].outputs;
    const sources = names[layer].map((name, unit) => ({ name, value: values?.[unit] ?? null }));
    return {
      columns,
      neuron: {
        ...found,
        name: names[layer + 1][neuron],
        sources,
      },
    };
  },

  async "networks.edit"({ model: version, edit }, context) {
    const { model, run, evaluation } = await openModel(context, version);
    const edited = {
      model: applyEdit(model, edit, version),
      run: run && { ...run, edited: true },
      evaluation,
    };
    return saveChange(context, version, edited, "Weights edited");
  },
};

function applyEdit(model: Model, edit: WeightEdit, seed: number): Model {
  switch (edit.action) {
    case "remove":
      return removeConnection(model, edit);
    case "restore":
      return restoreConnection(model, edit);
    case "resetNeuron":
      return resetNeuron(model, edit, seed);
    case "resetNetwork":
      return resetNetwork(model, seed);
  }
}
