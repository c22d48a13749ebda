import { ReckonError } from "../../../../core/base";
import { findColumn } from "../../../../core/data";
import type { CutoffChoice, Evaluation, Model, ModelOutput } from "../../../../core/learning";
import {
  breakDown,
  curveOf,
  decisionMap,
  findingsOf,
  fitPoints,
  learnsThreshold,
  measureImportance,
  redecided,
  rowsInCell,
  settingFieldsOf,
  withMetrics,
  withoutCutoff,
  withRedecidedRecord,
} from "../../../../core/learning";
import {
  editWeights,
  outlineModel,
  pictureNetwork,
  reassess,
  setCutoff,
} from "../../../../core/usecases";
import type { ListedRun } from "../../../ipc/calls/networks";
import { loadRun, loadStoredModel, modelFor, type StoredModel } from "../../../store/models";
import type { StoreClient } from "../../../store/protocol";
import type { Item } from "../../../store/types";
import { type Context, type NetworkHandlers, openData, openModel, saveChange } from "./openModels";

export const examiningHandlers = {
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
    const evaluation = evaluationOf(await openModel(context, model), choice);
    return rowsInCell(evaluation, actual, predicted).sort();
  },

  "networks.curve": async ({ model, index }, context) =>
    curveOf(evaluationOf(await openModel(context, model)), index),

  "networks.fit": async ({ model, index }, context) =>
    fitPoints(evaluationOf(await openModel(context, model)), index),

  async "networks.breakdown"({ model, column, choice }, context) {
    const stored = await openModel(context, model);
    const evaluation = evaluationOf(stored, choice);
    const table = await openData(context, (stored.run!.test ?? stored.run!.data).version);
    return breakDown(evaluation, findColumn(table, column));
  },

  "networks.tryCutoff": async ({ model, ...choice }, context) =>
    findingsOf(evaluationOf(await openModel(context, model), choice)),

  "networks.setCutoff": ({ model, ...choice }, context) =>
    decideBy(context, model, choice, "Cut-off"),

  "networks.setCosts": ({ model, costs }, context) => decideBy(context, model, { costs }, "Costs"),

  async "networks.removeCutoff"({ model: version }, context) {
    const stored = await openModel(context, version);
    const model = { ...stored.model, output: await uncutOutput(context.store, version, stored) };
    const changed = rejudged(stored, model, {});
    const what = stored.run?.settings.costs ? "Costs" : "Cut-off";
    return saveChange(context, version, changed, `${what} removed`);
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
} satisfies Partial<NetworkHandlers>;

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

async function decideBy(
  context: Context,
  version: number,
  choice: CutoffChoice,
  note: string,
): Promise<Item> {
  const stored = await openModel(context, version);
  return saveChange(
    context,
    version,
    rejudged(stored, setCutoff(stored.model, choice), choice),
    note,
  );
}

function rejudged(stored: StoredModel, model: Model, choice: CutoffChoice): StoredModel {
  const { evaluation, ...findings } = reassess(model, evaluationOf(stored));
  const { positive, cutoff, costs } = choice;
  const run = stored.run && {
    ...stored.run,
    settings: { ...stored.run.settings, positive, cutoff, costs },
    report: withMetrics({ ...stored.run.report, ...findings }, findings.metrics),
  };
  const recorded = withRedecidedRecord(model, { positive, cutoff, costs }, findings);
  return { model: recorded, run, evaluation };
}

/** Under a cut-off that is being tried, if there is one. */
function evaluationOf({ model, evaluation }: StoredModel, choice?: CutoffChoice): Evaluation {
  if (evaluation)
    return choice ? redecided(evaluation, setCutoff(model, choice).output) : evaluation;
  throw new ReckonError("This model was not judged on any rows.", {
    hint: "Train it again, holding some rows out.",
  });
}
