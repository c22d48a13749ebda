import { defineStore } from "pinia";
import { computed, ref, shallowReactive, shallowRef, watch } from "vue";
import { type Notice, sum, toNotice } from "../../../../core/base";
import type { TrainingSettings } from "../../../../core/learning";
import type { LiveSearch, LiveTraining } from "../../../../main/ipc/calls/networks";
import type { ChosenFile } from "../../../../main/ipc/grants";
import { call, Cancelled } from "../../../ipc/gateway";
import { renameSettings } from "../../../../main/store/renamesSchema";
import { type Job, startJob } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { reportError, showToast } from "../../../ui/toasts";

const TRAINING_TAB = "training:";

export interface TrainingForm {
  /** Items. With `model`, the run is added to that model. */
  table?: number;
  test?: number;
  model?: number;
  /** Start from the model's weights. */
  continues?: boolean;
  name?: string;
  settings: TrainingSettings;
}

interface SampledFile extends ChosenFile {
  rowCount: number;
  notices: Notice[];
}

type Work = Job<"networks.train"> | Job<"networks.search">;

/** The training form and the work started from it, which goes on if its tab is closed. */
export const useTraining = defineStore("training", () => {
  const items = useItems();
  const tabs = useTabs();
  const form = ref<TrainingForm>({ settings: {} });
  const busyWith = ref<"training" | "searching">();
  const isPaused = ref(false);
  const live = shallowRef<LiveTraining>();
  const search = shallowRef<LiveSearch & { seconds: number; startedAt: number; chosen?: number }>();
  const error = shallowRef<Notice>();
  /** By the table that is their sample. A file may be read only until the app is closed. */
  const files = shallowReactive(new Map<number | undefined, SampledFile>());
  const file = computed(() => files.get(form.value.table));
  let work: Work | undefined;

  const plan = computed(() => {
    const { table, test, model, continues, settings } = form.value;
    const versionOf = (id?: number): number | undefined => items.byId(id)?.version;
    const version = versionOf(table);
    if (version === undefined) return undefined;
    return {
      table: version,
      settings,
      test: versionOf(test),
      from: continues ? versionOf(model) : undefined,
    };
  });

  // A column may be renamed while the form is open.
  watch(
    () => items.byId(form.value.table),
    async (now, before) => {
      if (!now || now.id !== before?.id || now.version === before.version) return;
      const filled = form.value;
      const steps = await call("items.renamesBetween", { from: before.version, to: now.version });
      if (steps.length > 0) filled.settings = renameSettings(filled.settings, steps);
    },
  );

  function reset(to: TrainingForm): void {
    if (busyWith.value)
      return showToast("A training is under way. Stop or cancel it to start another.");
    form.value = to;
    live.value = search.value = error.value = undefined;
  }

  /** Columns to ignore or to use are added to those that are so already. */
  function change({ ignore, use, ...changes }: TrainingSettings): void {
    const { settings, continues } = form.value;
    // These move every score, so a cut-off that was chosen for the old scores would be wrong.
    const isRescored =
      !continues && ["balance", "algorithm", "task"].some((name) => name in changes);
    const moved = (list: string[] = [], into: string[] = [], out: string[] = []): string[] => [
      ...list.filter((name) => !into.includes(name) && !out.includes(name)),
      ...into,
    ];
    form.value.settings = {
      ...settings,
      ...(isRescored && { positive: undefined, cutoff: undefined }),
      ...(changes.task === "regression" && { costs: undefined }),
      ...((ignore ?? use) && {
        ignore: moved(settings.ignore, ignore, use),
        use: moved(settings.use, use, ignore),
      }),
      ...changes,
    };
    error.value = undefined;
  }

  /** What carries out a remedy, unless it needs a choice or changes columns that are fixed. */
  function actionFor(options: object): (() => void) | undefined {
    const isFixed = form.value.continues && "ignore" in options;
    return isFixed || Object.values(options).includes(null) ? undefined : () => change(options);
  }

  function chooseTable(table: number | undefined): void {
    reset({ ...form.value, table, settings: form.value.model ? form.value.settings : {} });
  }

  /** Makes a sample of a file the form's table. Training reads the rest from the file. */
  async function chooseFile(): Promise<void> {
    const chosen = await call("files.chooseOpen", { title: "Train on a Large File", filters: [] });
    if (!chosen) return;
    const { path, name } = chosen;
    const { item, ...found } = await startJob(
      "networks.sample",
      { path, name: `${name.slice(0, 190)} sample` },
      { title: `Sampling ${name}`, fraction: (done) => done },
    ).result;
    files.set(item.id, { ...chosen, ...found });
    chooseTable(item.id);
  }

  async function during<Result>(
    kind: typeof busyWith.value,
    job: Work & { result: Promise<Result> },
  ): Promise<Result | undefined> {
    work = job;
    busyWith.value = kind;
    isPaused.value = false;
    error.value = undefined;
    try {
      return await job.result;
    } catch (thrown) {
      if (!(thrown instanceof Cancelled)) error.value = toNotice(thrown);
      if (tabs.active?.id !== TRAINING_TAB) reportError(thrown);
    } finally {
      work = busyWith.value = live.value = undefined;
    }
  }

  async function train(name: string): Promise<void> {
    const job = startJob(
      "networks.train",
      {
        ...plan.value!,
        file: file.value && { path: file.value.path, rowCount: file.value.rowCount },
        into: items.byId(form.value.model)?.id ?? name,
      },
      {
        title: `Training ${name}`,
        onProgress: (progress) => (live.value = progress),
        fraction: ({ folds, foldsDone, ...own }) => {
          const shares = (own.candidates ?? [own]).map(
            ({ epoch, epochs }) => epoch / (epochs || 1),
          );
          return (sum(shares) / shares.length + foldsDone) / (folds + 1);
        },
      },
    );
    const item = await during("training", job);
    if (!item) return;
    const wasWatched = tabs.active?.id === TRAINING_TAB;
    tabs.close(TRAINING_TAB);
    reset({ table: form.value.table, settings: {} });
    if (wasWatched) tabs.openItem(item);
    else showToast(`${item.name} is trained`, { title: "Open", run: () => tabs.openItem(item) });
  }

  async function findSettings(seconds: number): Promise<void> {
    search.value = { tried: 0, best: [], seconds, startedAt: Date.now() };
    const job = startJob(
      "networks.search",
      { ...plan.value!, seconds },
      {
        title: "Finding good settings",
        onProgress: (progress) => (search.value = { ...search.value!, ...progress }),
      },
    );
    const found = await during("searching", job);
    if (found?.chosen) form.value.settings = found.settings;
    search.value = found && { ...search.value, chosen: found.chosen };
  }

  function control(order: Parameters<Work["control"]>[0]): void {
    if (typeof order === "string") isPaused.value = order === "pause";
    work?.control(order);
  }

  const cancel = (): void => work?.cancel();

  return {
    form,
    file,
    plan,
    busyWith,
    isPaused,
    live,
    search,
    error,
    reset,
    change,
    actionFor,
    chooseTable,
    chooseFile,
    train,
    findSettings,
    control,
    cancel,
  };
});
