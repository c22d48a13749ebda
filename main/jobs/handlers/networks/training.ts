import { ReckonError } from "../../../../core/base";
import { optionsToMatch } from "../../../../core/data";
import {
  type DataVersion,
  findSettings,
  kindForms,
  type PlanRequest,
  previewTraining,
  type Rest,
  type Run,
  sampleForTraining,
  type SearchTrial,
  thinHistory,
  TrainingControl,
  type TrainProgress,
} from "../../../../core/learning";
import { train } from "../../../../core/usecases";
import { readLabels } from "../../../files/labelFile";
import { openDataSet } from "../../../files/readTable";
import type { LiveLearner, networkCalls } from "../../../ipc/calls/networks";
import type { CheckedInputOf, ControlOf } from "../../../ipc/define";
import { modelFor, packModel, type StoredModel } from "../../../store/models";
import { packTable } from "../../../store/tables";
import type { Item } from "../../../store/types";
import { withThreads } from "../../../threads/trainingThreads";
import type { JobContext } from "../../context";
import { throttle } from "../../throttle";
import { type Context, type NetworkHandlers, openData, openModel } from "./openModels";

/** Redrawing the chart more often would take time from training. */
const REDRAW_MS = 250;
const LIVE_POINTS = 200;
const KEPT_POINTS = 1000;
const SHOWN_TRIALS = 8;

type SampledFile = { path: string; rowCount: number };
type PlanInput = CheckedInputOf<(typeof networkCalls)["networks.preview"]>;
type Control = ControlOf<(typeof networkCalls)["networks.train"]>;

export const trainingHandlers = {
  "networks.kinds": kindForms,

  async "networks.sample"({ path, name }, { store, progress }) {
    const dataSet = await openDataSet(path, {}, ({ fraction }) => progress(fraction));
    const { table, notices } = await sampleForTraining(dataSet, { settings: {} });
    const item = await store.createItem("table", name, await packTable(store, table, "Sample"));
    return { item, rowCount: dataSet.rowCount, notices: [...dataSet.notices, ...notices] };
  },

  "networks.preview": async (input, context) => previewTraining(await requestOf(input, context)),

  async "networks.train"(input, context) {
    const learners = new Map<string | undefined, LiveLearner>();
    const thinned = (learner: LiveLearner): LiveLearner => ({
      ...learner,
      history: thinHistory(learner.history, LIVE_POINTS),
    });
    const redraw = throttle((latest: LiveLearner) => {
      const candidates = latest.candidate ? [...learners.values()].map(thinned) : undefined;
      context.progress({ ...thinned(latest), candidates });
    }, REDRAW_MS);
    const onProgress = ({ records, ...progress }: TrainProgress): void => {
      const learner = {
        history: [],
        ...learners.get(progress.candidate),
        ...progress,
      } as LiveLearner;
      for (const record of records) {
        learner.history.push(record);
        if (record.validationLoss === null) continue;
        learner.leastLoss = Math.min(learner.leastLoss ?? Infinity, record.validationLoss);
      }
      learners.set(progress.candidate, learner);
      redraw.send(learner);
    };
    const trained = await trainRun(context, input, { control: controlFrom(context), onProgress });
    redraw.flush();
    return context.untilSaved("The trained model", () => saveRun(context, trained, input.into));
  },

  async "networks.search"(input, context) {
    const control = controlFrom(context);
    const request = { ...(await requestOf(input, context)), seconds: input.seconds };
    const trials: SearchTrial[] = [];
    const onTrial = (trial: SearchTrial): void => {
      trials.push(trial);
      trials.sort((a, b) => a.validationLoss - b.validationLoss);
      context.progress({ tried: trials.length, best: trials.slice(0, SHOWN_TRIALS) });
    };
    return withThreads(undefined, (threads) =>
      findSettings(request, { threads, control, onTrial }),
    );
  },

  "networks.readLabels": ({ path }) => readLabels(path),
} satisfies Partial<NetworkHandlers>;

type TrainedRun = StoredModel & { run: Run };

/** Trains on a table of the project, and records how. */
export async function trainRun(
  context: Context,
  input: PlanInput & { file?: SampledFile },
  watching: { control?: TrainingControl; onProgress?(progress: TrainProgress): void } = {},
): Promise<TrainedRun> {
  const request = await requestOf(input, context);
  const rest = input.file && (await restOf(input.file, request));
  const data = await dataVersionOf(context, input.table);
  const test = input.test ? await dataVersionOf(context, input.test) : undefined;
  const { model, evaluation, ...report } = await withThreads(undefined, (threads) =>
    train({ ...request, rest }, { threads, ...watching }),
  );
  const run: Run = {
    endedAt: Date.now(),
    data,
    test,
    settings: input.settings,
    continued: input.from !== undefined,
    edited: false,
    report: { ...report, history: thinHistory(report.history, KEPT_POINTS, report.bestEpoch) },
  };
  return { model, run, evaluation };
}

/** The file's rows that "networks.sample" left, read as the sample's columns are now. */
async function restOf(
  { path, rowCount }: SampledFile,
  { table, settings, test }: PlanRequest,
): Promise<Rest | undefined> {
  const sound = table.columns.filter(({ role, strayWords }) => role !== "ignore" && !strayWords);
  const dataSet = await openDataSet(path, optionsToMatch(sound, {}));
  // Otherwise the rest would take in rows of the sample, on which the model is judged.
  if (dataSet.rowCount !== rowCount) {
    throw new ReckonError("The file has changed since its sample was taken.", {
      file: path,
      hint: "Choose the file again.",
    });
  }
  return (await sampleForTraining(dataSet, { settings: { ...settings, seed: undefined }, test }))
    .rest;
}

/** Adds the run to the item `into`, or makes a model of that name. */
export async function saveRun(
  { store }: Context,
  trained: TrainedRun,
  into: number | string,
): Promise<Item> {
  const content = await packModel(store, trained, "Training");
  const isThere = (await store.listItems()).some((item) => item.id === into);
  if (typeof into === "number" && isThere) return store.addVersion(into, content);
  const name = typeof into === "string" ? into : trained.run.report.targets[0];
  return store.createItem("model", name, content);
}

async function requestOf(
  { table, settings, test, from }: PlanInput,
  context: Context,
): Promise<PlanRequest> {
  const data = await openData(context, table);
  return {
    table: data,
    settings,
    test: test ? await openData(context, test, "test") : undefined,
    from: from ? modelFor((await openModel(context, from)).model, data) : undefined,
  };
}

function controlFrom({
  onControl,
}: Pick<JobContext<never, Control>, "onControl">): TrainingControl {
  const control = new TrainingControl();
  onControl((order) =>
    typeof order === "string" ? control[order]() : control.setRate(order.rate),
  );
  return control;
}

async function dataVersionOf({ store }: Context, version: number): Promise<DataVersion> {
  const { item, createdAt } = await store.readVersion(version);
  return { item, version, createdAt, name: (await store.getItem(item)).name };
}
