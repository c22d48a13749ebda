// An agent's run belongs to the project, not to a tab: it goes on when its tab is closed.
import { computed, effectScope, onScopeDispose, type Ref, shallowRef, watch } from "vue";
import * as z from "zod";
import type { AgentView, StoredAgent } from "../../../../core/agents";
import { countOf, ReckonError } from "../../../../core/base";
import type { AgentHistory } from "../../../../main/store/alerts";
import { call } from "../../../ipc/gateway";
import { type Job, standingJobs, startJob } from "../../../ipc/work";
import { useStoredState } from "../../../project/autosave";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { messageOf, showToast } from "../../../ui/toasts";
import { usePlugins } from "../../runs/plugins/plugins";
import { keepAgent } from "../design/document";
import { followedBy, readableFiles } from "../design/followedFiles";
import { plainCopy } from "../design/plainCopy";
import { summarise } from "./alerts";

const PAGE = 200;
const QUIET_MS = 5000;

const optionsSchema = z
  .object({ speed: z.number().positive().nullable(), notifies: z.boolean() })
  .catch(() => ({ speed: 100, notifies: false }));

export interface AgentRun {
  state: Ref<"idle" | "running" | "paused">;
  options: Ref<z.output<typeof optionsSchema>>;
  /** The agent as it was started, and what it has done. They stay after the run. */
  started: Ref<StoredAgent | undefined>;
  view: Ref<AgentView | undefined>;
  /** Its alerts in the project, from earlier runs too. */
  history: Ref<AgentHistory>;
  error: Ref<string | undefined>;
  start(agent: StoredAgent): Promise<void>;
  pause(isPaused: boolean): void;
  stop(): void;
  showOlder(): void;
  /** Drops its place and its alerts. */
  forget(): Promise<void>;
}

const runs = new Map<number, AgentRun>();

/** It lasts until the agent is deleted. */
export function agentRun(id: number): AgentRun {
  if (runs.has(id)) return runs.get(id)!;
  const scope = effectScope(true);
  scope.run(() => {
    runs.set(id, createRun(id));
    watch(
      () => useItems().byId(id),
      (item) => item || scope.stop(),
    );
    onScopeDispose(() => runs.delete(id));
  });
  return runs.get(id)!;
}

function createRun(id: number): AgentRun {
  const nameOf = (): string => useItems().byId(id)?.name ?? "The agent";
  const { state: options } = useStoredState(id, "watch", (stored) => optionsSchema.parse(stored));
  const started = shallowRef<StoredAgent>();
  const view = shallowRef<AgentView>();
  const error = shallowRef<string>();
  const isBusy = shallowRef(false);
  const isPaused = shallowRef(false);
  let job: Job<"agents.run"> | undefined;
  let isStopping = false;
  let notified = { count: 0, at: 0 };
  watch(
    () => options.value.speed,
    (speed) => job?.control({ speed }),
  );

  const { history, refresh, showOlder } = useStoredAlerts(id);
  watch(() => view.value?.alertCount, refresh);
  markUnseenAlerts(id, view);
  onScopeDispose(stop);

  function stop(): void {
    isStopping = true;
    job?.control({ isStopped: true });
  }

  /** For what happens while the agent has no tab. */
  function tell(text: string): void {
    if (!useItems().byId(id) || isOpen(id)) return;
    showToast(text, { title: "Show", run: () => useTabs().openItem({ id, kind: "agent" }) });
  }

  /** A burst of alerts makes one notification. */
  function notify(): void {
    const { alertCount = 0, alerts = [] } = view.value ?? {};
    const fresh = alertCount - notified.count;
    if (fresh <= 0 || (isBusy.value && Date.now() - notified.at < QUIET_MS)) return;
    notified = { count: alertCount, at: options.value.notifies || !isOpen(id) ? Date.now() : 0 };
    const title = `${nameOf()}: ${countOf(fresh, "alert")}`;
    const body = summarise(alerts[alerts.length - 1], started.value!).slice(0, 300);
    tell(title);
    if (options.value.notifies) void call("app.notify", { title, body });
  }

  async function start(drawn: StoredAgent): Promise<void> {
    if (isBusy.value) return;
    isBusy.value = true;
    isPaused.value = false;
    error.value = undefined;
    isStopping = false;
    const reminder = setInterval(notify, 500);
    try {
      const agent = plainCopy(drawn);
      const files = await confirmFiles(agent);
      await keepAgent(id, agent, "run");
      if (isStopping) return;
      started.value = agent;
      view.value = undefined;
      notified = { count: 0, at: 0 };
      const input = {
        item: id,
        agent,
        ...files,
        plugins: usePlugins().paths,
        speed: options.value.speed,
      };
      const onProgress = (latest: AgentView): void => void (view.value = latest);
      standingJobs.add(nameOf);
      job = startJob("agents.run", input, {
        title: `Running ${nameOf()}`,
        onProgress,
        fraction: ({ rowCount, rowTotal }) => rowTotal && rowCount / rowTotal,
      });
      if (isPaused.value) job.control({ isPaused: true });
      view.value = await job.result;
    } catch (thrown) {
      error.value = messageOf(thrown);
      if (error.value) tell(`${nameOf()} has stopped. ${error.value}`);
    } finally {
      job = undefined;
      standingJobs.delete(nameOf);
      await refresh();
      isBusy.value = false;
      clearInterval(reminder);
      notify();
    }
  }

  return {
    state: computed(() => (isBusy.value ? (isPaused.value ? "paused" : "running") : "idle")),
    options,
    started,
    view,
    history,
    error,
    start,
    pause(wanted) {
      isPaused.value = wanted;
      job?.control({ isPaused: wanted });
    },
    stop,
    showOlder,
    async forget() {
      await call("alerts.forget", { item: id });
      view.value = undefined;
      await refresh();
    },
  };
}

const isOpen = (id: number): boolean => useTabs().all.some(({ item }) => item === id);

function useStoredAlerts(
  item: number,
): Pick<AgentRun, "history" | "showOlder"> & { refresh(): Promise<void> } {
  const history = shallowRef<AgentHistory>({
    alerts: [],
    alertCount: 0,
    isFull: false,
    hasPlace: false,
  });
  let most = PAGE;
  async function refresh(): Promise<void> {
    // A project that is closing has no answer, and needs none.
    history.value = await call("alerts.list", { item, most }).catch(() => history.value);
  }
  void refresh();
  function showOlder(): void {
    most *= 2;
    void refresh();
  }
  return { history, refresh, showOlder };
}

/** Counts on the agent's tab the alerts that come while another tab shows. */
function markUnseenAlerts(id: number, view: Ref<AgentView | undefined>): void {
  const tabs = useTabs();
  const tab = (): string | undefined => tabs.all.find(({ item }) => item === id)?.id;
  let seen = 0;
  watch(
    [() => view.value?.alertCount ?? 0, () => tabs.active?.item === id],
    ([count, isActive]) => {
      if (isActive || count < seen) seen = count;
      if (tab()) tabs.news.set(tab()!, count > seen ? countOf(count - seen, "alert") : "");
    },
  );
}

/** The project may be a stranger's, so the user is asked about each path in it. */
async function confirmFiles({
  nodes,
}: StoredAgent): Promise<Record<"readable" | "writable", string[]>> {
  const files = { readable: [] as string[], writable: [] as string[] };
  for (const node of nodes) {
    const { settings } = node;
    const write = settings.type === "output";
    const path = write ? settings.file : followedBy(node);
    if (!path) continue;
    if (!(await call("files.confirm", { path, write }))) {
      const hint = "Choose another file in the node's settings, or start again and allow it.";
      throw new ReckonError("The agent was not started, as it may not use this file.", {
        file: path,
        hint,
      });
    }
    files[write ? "writable" : "readable"].push(path);
    if (!write) readableFiles.add(path);
  }
  return files;
}
