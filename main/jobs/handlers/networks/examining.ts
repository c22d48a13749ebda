import { ReckonError } from "../../../../core/base/errors";
import { withMetrics } from "../../../../core/learning/evaluation/advice";
import { curveOf, fitPoints } from "../../../../core/learning/evaluation/metrics";
import { decisionMap } from "../../../../core/learning/evaluation/decisionMap";
import { type Evaluation, rowsInCell } from "../../../../core/learning/evaluation/evaluation";
import { measureImportance } from "../../../../core/learning/evaluation/importance";
import {
  type CutoffChoice,
  learnsThreshold,
  withoutCutoff,
} from "../../../../core/learning/model/cutoff";
import type { Model, ModelOutput } from "../../../../core/learning/model/model";
import { settingFieldsOf } from "../../../../core/learning/training/settings";
import { outlineModel, reassess, setCutoff } from "../../../../core/usecases/examineModel";
import { editWeights, pictureNetwork } from "../../../../core/usecases/inspectNetwork";
import type { ListedRun } from "../../../ipc/calls/networks";
import { loadRun, loadStoredModel, modelFor, type StoredModel } from "../../../store/models";
import type { StoreClient } from "../../../store/protocol";
import { type NetworkHandlers, openData, openModel, saveChange } from "./openModels";

export const examiningHandlers: NetworkHandlers<
  | "open"
  | "runs"
  | "cell"
  | "curve"
  | "fit"
  | "tryCutoff"
  | "setCutoff"
  | "removeCutoff"
  | "importance"
  | "map"
  | "diagram"
  | "edit"
> = {
  async "networks.open"(input, context) {
    const { model, run } = await openModel(context, input.model);
    return { ...outlineModel(model), run };
  },

  async "networks.runs"(_, { store }) {
    const runs = new Map<string, ListedRun>();
    for (const { id: item, kind } of await store.listItems()) {
      if (kind !== "model") continue;
      for (const { id: version } of await store.listVersions(item)) {
        const run = await loadRun(store, version);
        const key = `${item} ${run?.endedAt}`;
        if (run && (!runs.has(key) || runs.get(key)!.edited))
          runs.set(key, {
            ...run,
            item,
            version,
            fields: settingFieldsOf(run.report.recipe.algorithm),
          });
      }
    }
    return [...runs.values()].sort((a, b) => a.endedAt - b.endedAt);
  },

  async "networks.cell"({ model, actual, predicted, choice }, context) {
    const stored = await openModel(context, model);
    const judged = evaluationOf(stored);
    const evaluation = choice
      ? reassess(setCutoff(stored.model, choice), judged).evaluation
      : judged;
    return rowsInCell(evaluation, actual, predicted).sort();
  },

  "networks.curve": async ({ model, index }, context) =>
    curveOf(evaluationOf(await openModel(context, model)), index),

  "networks.fit": async ({ model, index }, context) =>
    fitPoints(evaluationOf(await openModel(context, model)), index),

  async "networks.tryCutoff"({ model, ...choice }, context) {
    const stored = await openModel(context, model);
    return reassess(setCutoff(stored.model, choice), evaluationOf(stored)).metrics;
  },

  async "networks.setCutoff"({ model: version, ...choice }, context) {
    const stored = await openModel(context, version);
    const changed = rejudged(stored, setCutoff(stored.model, choice), choice);
    return saveChange(context, version, changed, "Cut-off");
  },

  async "networks.removeCutoff"({ model: version }, context) {
    const stored = await openModel(context, version);
    const model = { ...stored.model, output: await uncutOutput(context.store, version, stored) };
    const changed = rejudged(stored, model, { positive: undefined, cutoff: undefined });
    return saveChange(context, version, changed, "Cut-off removed");
  },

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

/** A threshold that was learnt is one that only the run's versions from before the cut-off hold. */
async function uncutOutput(
  store: StoreClient,
  version: number,
  { model, run }: StoredModel,
): Promise<ModelOutput> {
  let earlier = learnsThreshold(model.algorithm) ? (await store.readVersion(version)).parent : null;
  for (; earlier !== null; earlier = (await store.readVersion(earlier)).parent) {
    const then = await loadStoredModel(store, earlier);
    if (then.run?.endedAt !== run?.endedAt) break;
    if (then.run?.settings.cutoff === undefined) return then.model.output;
  }
  return withoutCutoff(model);
}

function rejudged(stored: StoredModel, model: Model, choice: CutoffChoice): StoredModel {
  const { evaluation, metrics } = reassess(model, evaluationOf(stored));
  const run = stored.run && {
    ...stored.run,
    settings: { ...stored.run.settings, ...choice },
    report: withMetrics(stored.run.report, metrics),
  };
  return { model, run, evaluation };
}

function evaluationOf({ evaluation }: StoredModel): Evaluation {
  if (evaluation) return evaluation;
  throw new ReckonError("This model was not judged on any rows.", {
    hint: "Train it again, holding some rows out.",
  });
}
