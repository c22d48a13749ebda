import { computed, onScopeDispose, type Ref, shallowRef, watch } from "vue";
import * as z from "zod";
import type { StoredAgent } from "../../../../core/agents/definition/agentSchema";
import type { AgentView, ShownAlert } from "../../../../core/agents/running/monitor";
import { ReckonError } from "../../../../core/base/errors";
import { countOf } from "../../../../core/base/words";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { type Job, useSession } from "../../../ipc/work";
import { useStoredState } from "../../../project/autosave";
import { useOwnTab } from "../../../shell/tabs";
import { messageOf, showToast } from "../../../ui/toasts";
import { usePlugins } from "../../runs/plugins/plugins";
import { keepAgent } from "../design/document";
import { followedBy, readableFiles } from "../design/followedFiles";
import { plainCopy } from "../design/plainCopy";
import { showAlertCycle, summarise } from "./alerts";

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
  error: Ref<string | undefined>;
  start(agent: StoredAgent): Promise<void>;
  pause(isPaused: boolean): void;
  stop(): void;
  debug(alert: ShownAlert): Promise<void>;
}

/** Runs an agent in a process that lasts as long as the component, so that its alerts can be opened. */
export function useAgentRun(item: () => Item): AgentRun {
  const session = useSession();
  const { state: options } = useStoredState(item().id, "watch", (stored) =>
    optionsSchema.parse(stored),
  );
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

  markUnseenAlerts(view);
  onScopeDispose(
    () => job && showToast(`Stopped ${item().name}: an agent runs only while its tab is open.`),
  );

  /** A burst of alerts makes one notification. */
  function notify(): void {
    const { alertCount = 0, alerts = [] } = view.value ?? {};
    const fresh = alertCount - notified.count;
    if (!options.value.notifies) notified.count = alertCount;
    if (!options.value.notifies || fresh <= 0) return;
    if (isBusy.value && Date.now() - notified.at < QUIET_MS) return;
    notified = { count: alertCount, at: Date.now() };
    const body = summarise(alerts[alerts.length - 1], started.value!).slice(0, 300);
    void call("app.notify", { title: `${item().name}: ${countOf(fresh, "alert")}`, body });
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
      await keepAgent(item().id, agent, "run");
      if (isStopping) return;
      started.value = agent;
      view.value = undefined;
      notified = { count: 0, at: 0 };
      const input = { agent, ...files, plugins: usePlugins().paths, speed: options.value.speed };
      const onProgress = (latest: AgentView): void => void (view.value = latest);
      job = session.start("agents.run", input, {
        title: `Running ${item().name}`,
        onProgress,
        fraction: ({ rowCount, rowTotal }) => rowTotal && rowCount / rowTotal,
      });
      if (isPaused.value) job.control({ isPaused: true });
      view.value = await job.result;
    } catch (thrown) {
      error.value = messageOf(thrown);
    } finally {
      job = undefined;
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
    error,
    start,
    pause(wanted) {
      isPaused.value = wanted;
      job?.control({ isPaused: wanted });
    },
    stop() {
      isStopping = true;
      job?.control({ isStopped: true });
    },
    async debug(alert) {
      if (!alert.cause) return;
      const { node, step } = alert.cause;
      showAlertCycle(alert, await session.call("agents.tape", { node, step }));
    },
  };
}

/** Counts on the agent's tab the alerts that come while another tab shows. */
function markUnseenAlerts(view: Ref<AgentView | undefined>): void {
  const tab = useOwnTab();
  let seen = 0;
  watch([() => view.value?.alertCount ?? 0, () => tab?.isActive.value], ([count, isActive]) => {
    if (isActive || count < seen) seen = count;
    tab?.setNews(count > seen ? countOf(count - seen, "alert") : "");
  });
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
