// An agent's run belongs to the project, not to a tab: it goes on when its tab is closed.
import { computed, effectScope, onScopeDispose, type Ref, shallowRef, watch } from "vue";
import * as z from "zod";
import type { AgentView, StoredAgent } from "../../../../core/agents";
import { countOf, ReckonError } from "../../../../core/base";
import type { AgentHistory } from "../../../../main/store/alerts";
import { call, plainCopy } from "../../../ipc/gateway";
import { type Job, standingJobs, startJob } from "../../../ipc/work";
import { useStoredState } from "../../../project/autosave";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { messageOf, showToast } from "../../../ui/toasts";
import { usePlugins } from "../../runs/plugins/plugins";
import { keepAgent } from "../design/document";
import { followedBy, readableFiles } from "../design/followedFiles";
import { summarise } from "./alerts";

const PAGE = 200;
const QUIET_MS = 5000;

const optionsSchema = z
  .object({ speed: z.number().positive().nullable(), notifies: z.boolean() })
  .catch(() => ({ speed: 100, notifies: false }));

const runs = new Map<number, AgentRun>();

/** It lasts until the agent is deleted. */
export function agentRun(id: number): AgentRun {
  if (runs.has(id)) return runs.get(id)!;
  const scope = effectScope(true);
  scope.run(() => {
    runs.set(id, new AgentRun(id));
    watch(
      () => useItems().byId(id),
      (item) => item || scope.stop(),
    );
    onScopeDispose(() => runs.delete(id));
  });
  return runs.get(id)!;
}

export class AgentRun {
  readonly state = computed(() =>
    this.isBusy.value ? (this.isPaused.value ? "paused" : "running") : "idle",
  );
  readonly options;
  /** The agent as it was started, and what it has done. They stay after the run. */
  readonly started = shallowRef<StoredAgent>();
  readonly view = shallowRef<AgentView>();
  /** Its alerts in the project, from earlier runs too. */
  readonly history = shallowRef<AgentHistory>({
    alerts: [],
    alertCount: 0,
    isFull: false,
    hasPlace: false,
  });
  readonly error = shallowRef<string>();
  private readonly isBusy = shallowRef(false);
  private readonly isPaused = shallowRef(false);
  private job?: Job<"agents.run">;
  private isStopping = false;
  private notified = { count: 0, at: 0 };
  private mostAlerts = PAGE;

  constructor(private readonly id: number) {
    this.options = useStoredState(id, "watch", (stored) => optionsSchema.parse(stored)).state;
    watch(
      () => this.options.value.speed,
      (speed) => this.job?.control({ speed }),
    );
    watch(
      () => this.view.value?.alertCount,
      (count) => {
        void this.refresh();
        // What the open tab has shown is no news once it closes.
        if (count && isOpen(id) && !this.options.value.notifies) this.notify();
      },
      { immediate: true },
    );
    markUnseenAlerts(id, this.view);
    onScopeDispose(this.stop);
  }

  async start(drawn: StoredAgent): Promise<void> {
    const { id, isBusy, isPaused, error, view, nameOf } = this;
    if (isBusy.value) return;
    isBusy.value = true;
    isPaused.value = false;
    error.value = undefined;
    this.isStopping = false;
    const reminder = setInterval(() => this.notify(), 500);
    try {
      const agent = plainCopy(drawn);
      const files = await confirmFiles(agent);
      await keepAgent(id, agent, "run");
      if (this.isStopping) return;
      this.started.value = agent;
      view.value = undefined;
      this.notified = { count: 0, at: 0 };
      const input = {
        item: id,
        agent,
        ...files,
        plugins: usePlugins().paths,
        speed: this.options.value.speed,
      };
      const onProgress = (latest: AgentView): void => void (view.value = latest);
      standingJobs.add(nameOf);
      this.job = startJob("agents.run", input, {
        title: `Running ${nameOf()}`,
        onProgress,
        fraction: ({ rowCount, rowTotal }) => rowTotal && rowCount / rowTotal,
      });
      if (isPaused.value) this.job.control({ isPaused: true });
      view.value = await this.job.result;
    } catch (thrown) {
      error.value = messageOf(thrown);
      if (error.value) this.tell(`${nameOf()} has stopped. ${error.value}`);
    } finally {
      this.job = undefined;
      standingJobs.delete(nameOf);
      await this.refresh();
      isBusy.value = false;
      clearInterval(reminder);
      this.notify();
    }
  }

  readonly pause = (isPaused: boolean): void => {
    this.isPaused.value = isPaused;
    this.job?.control({ isPaused });
  };

  readonly stop = (): void => {
    this.isStopping = true;
    this.job?.control({ isStopped: true });
  };

  readonly showOlder = (): void => {
    this.mostAlerts *= 2;
    void this.refresh();
  };

  /** Drops its place and its alerts. */
  readonly forget = async (): Promise<void> => {
    await call("alerts.forget", { item: this.id });
    this.view.value = undefined;
    await this.refresh();
  };

  private readonly nameOf = (): string => useItems().byId(this.id)?.name ?? "The agent";

  private readonly refresh = async (): Promise<void> => {
    const { id: item, mostAlerts: most, history } = this;
    // A project that is closing has no answer, and needs none.
    history.value = await call("alerts.list", { item, most }).catch(() => history.value);
  };

  /** For what happens while the agent has no tab. */
  private tell(text: string): void {
    const { id } = this;
    if (!useItems().byId(id) || isOpen(id)) return;
    showToast(text, { title: "Show", run: () => useTabs().openItem({ id, kind: "agent" }) });
  }

  /** A burst of alerts makes one notification. */
  private notify(): void {
    const { alertCount = 0, alerts = [] } = this.view.value ?? {};
    const { notifies } = this.options.value;
    const fresh = alertCount - this.notified.count;
    if (fresh <= 0 || (this.isBusy.value && Date.now() - this.notified.at < QUIET_MS)) return;
    this.notified = { count: alertCount, at: notifies || !isOpen(this.id) ? Date.now() : 0 };
    const title = `${this.nameOf()}: ${countOf(fresh, "alert")}`;
    const body = summarise(alerts[alerts.length - 1], this.started.value!).slice(0, 300);
    this.tell(title);
    if (notifies) void call("app.notify", { title, body });
  }
}

const isOpen = (id: number): boolean => useTabs().all.some(({ item }) => item === id);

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
