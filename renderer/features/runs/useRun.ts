import { type Ref, ref, shallowRef } from "vue";
import { toNotice } from "../../../core/base";
import type { RunReport } from "../../../main/ipc/calls/runs";
import type { RunSetup } from "../../../main/ipc/runSetupSchema";
import type { Item } from "../../../main/store/types";
import { Cancelled, plainCopy } from "../../ipc/gateway";
import { type Session, useSession } from "../../ipc/work";
import { keepVersion } from "../../project/history";
import { usePlugins } from "./plugins/plugins";
import { useResultTable } from "./resultTable";
import { useRunSetup } from "./setup/runSetup";

/** A run that is over, with the text and the inputs that it ran. */
export interface Outcome {
  text: string;
  setup: RunSetup;
  startedAt: number;
  plugins: string[];
  isOverTable: boolean;
  report: RunReport;
}

export interface Run {
  /** Its process holds the latest run, and answers questions about it. */
  session: Session;
  outcome: Ref<Outcome | undefined>;
  isBusy: Ref<boolean>;
  wasCancelled: Ref<boolean>;
  fraction: Ref<number | undefined>;
  start(): Promise<void>;
  /** Runs again with these answers, and the clock that the consultation began with. */
  resume(answers: [string, string | null][]): Promise<void>;
  cancel(): void;
  saveFacts(className: string, name: string): Promise<Item>;
}

export function useRun(item: () => Item, text: () => string): Run {
  const session = useSession();
  const plugins = usePlugins();
  const { state: setup, loaded } = useRunSetup(item().id);
  const { state: made } = useResultTable(item().id);
  const outcome = shallowRef<Outcome>();
  const isBusy = ref(false);
  const wasCancelled = ref(false);
  const fraction = ref<number>();
  let startedAt = 0;

  function request({ text, setup, plugins }: Omit<Outcome, "report">): Promise<RunReport> {
    const { id, name } = item();
    const last = made.value?.from === setup.table ? made.value : null;
    const replace = last ? { item: last.item, version: last.version } : undefined;
    const input = { item: id, text, replace, startedAt, setup, plugins };
    return session.call("runs.run", input, {
      title: `Running ${name}`,
      fraction: ({ done, total }) => (fraction.value = total > 1 ? done / total : undefined),
    });
  }

  async function resume(answers: [string, string | null][]): Promise<void> {
    if (isBusy.value) return;
    isBusy.value = true;
    wasCancelled.value = false;
    fraction.value = undefined;
    await Promise.all([loaded, keepVersion(item().id, "run")]);
    setup.value.answers = answers;
    const { mode, table: from } = setup.value;
    const ran = {
      text: text(),
      setup: plainCopy(setup.value),
      startedAt,
      plugins: [...plugins.paths],
      isOverTable: mode === "table",
    };
    try {
      const report = await request(ran);
      const table = report.table?.item;
      if (table) made.value = { from: from!, item: table.id, version: table.version };
      outcome.value = { ...ran, report };
    } catch (error) {
      wasCancelled.value = error instanceof Cancelled;
      outcome.value = wasCancelled.value ? undefined : { ...ran, report: failure(error) };
    } finally {
      isBusy.value = false;
    }
  }

  return {
    session,
    outcome,
    isBusy,
    wasCancelled,
    fraction,
    resume,
    start() {
      startedAt = Date.now();
      return resume([]);
    },
    cancel: session.end,
    saveFacts: (className, name) =>
      session.call("runs.saveFacts", { className, name }, { title: `Saving ${name}` }),
  };
}

function failure(error: unknown): RunReport {
  const nothing = { outputs: [], rules: [], facts: [], notices: [], rowCount: 0, seconds: 0 };
  return { ...nothing, sources: [], printed: { count: 0, shown: [] }, fault: toNotice(error) };
}
