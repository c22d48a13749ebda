import { defineStore } from "pinia";
import { computed, ref, shallowRef } from "vue";
import type { TrainingSettings } from "../../../../core/learning/training/settings";
import type { LiveSearch, LiveTraining } from "../../../../main/ipc/calls/networks";
import { type Job, startJob } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { messageOf, reportError, showToast } from "../../../ui/toasts";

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

type Work = Job<"networks.train"> | Job<"networks.search">;

/** The training form and the work started from it, which goes on if its tab is closed. */
export const useTraining = defineStore("training", () => {
  const items = useItems();
  const tabs = useTabs();
  const form = ref<TrainingForm>({ settings: {} });
  const busyWith = ref<"training" | "searching">();
  const isPaused = ref(false);
  const live = shallowRef<LiveTraining>();
  const search = shallowRef<LiveSearch & { seconds: number; startedAt: number }>();
  const error = ref<string>();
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

  function reset(to: TrainingForm): void {
    if (busyWith.value)
      return showToast("A training is under way. Stop or cancel it to start another.");
    form.value = to;
    live.value = search.value = error.value = undefined;
  }

  async function during<Result>(
    kind: typeof busyWith.value,
    job: Work & { result: Promise<Result> },
  ): Promise<Result | undefined> {
    [work, busyWith.value, isPaused.value, error.value] = [job, kind, false, undefined];
    try {
      return await job.result;
    } catch (thrown) {
      error.value = messageOf(thrown);
      if (tabs.active?.id !== TRAINING_TAB) reportError(thrown);
    } finally {
      work = busyWith.value = live.value = undefined;
    }
  }

  async function train(name: string): Promise<void> {
    const job = startJob(
      "networks.train",
      { ...plan.value!, into: items.byId(form.value.model)?.id ?? name },
      {
        title: `Training ${name}`,
        onProgress: (progress) => (live.value = progress),
        fraction: ({ epoch, epochs, folds, foldsDone }) =>
          (epoch / epochs + foldsDone) / (folds + 1),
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
    if (found) form.value.settings = found.settings;
    else search.value = undefined;
  }

  function control(order: Parameters<Work["control"]>[0]): void {
    if (typeof order === "string") isPaused.value = order === "pause";
    work?.control(order);
  }

  const cancel = (): void => work?.cancel();

  return {
    form,
    plan,
    busyWith,
    isPaused,
    live,
    search,
    error,
    reset,
    train,
    findSettings,
    control,
    cancel,
  };
});
