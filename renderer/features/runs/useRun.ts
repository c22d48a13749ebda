import { type Ref, ref, shallowRef } from "vue";
import * as z from "zod/mini";
import { toFault } from "../../../core/base/errors";
import type { RunReport } from "../../../main/ipc/calls/runs";
import type { Item } from "../../../main/store/types";
import { Cancelled } from "../../ipc/gateway";
import { useSession } from "../../ipc/work";
import { flushEdits, useStoredState } from "../../project/autosave";
import { usePlugins } from "./plugins/plugins";
import { useRunSetup } from "./setup/runSetup";

/** A run that is over, with the text that it ran. */
export interface Outcome {
  text: string;
  isOverTable: boolean;
  report: RunReport;
}

export interface Run {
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

/** The table that the last run over `from` made. */
const madeSchema = z.catch(
  z.nullable(z.object({ from: z.number(), item: z.number(), version: z.number() })),
  null,
);

export const readRunResult = (stored: unknown): z.output<typeof madeSchema> =>
  madeSchema.parse(stored);

export function useRun(item: () => Item, text: () => string): Run {
  const session = useSession();
  const plugins = usePlugins();
  const { state: setup, loaded } = useRunSetup(item().id);
  const { state: made } = useStoredState(item().id, "runResult", readRunResult);
  const outcome = shallowRef<Outcome>();
  const [isBusy, wasCancelled] = [ref(false), ref(false)];
  const fraction = ref<number>();
  let startedAt = 0;

  function request(text: string): Promise<RunReport> {
    const { name } = item();
    const last = made.value?.from === setup.value.table ? made.value : null;
    const replace = last ? { item: last.item, version: last.version } : undefined;
    const input = { text, name, replace, startedAt, setup: setup.value, plugins: plugins.paths };
    return session.call("runs.run", input, {
      title: `Running ${name}`,
      fraction: ({ done, total }) => (fraction.value = total > 1 ? done / total : undefined),
    });
  }

  async function resume(answers: [string, string | null][]): Promise<void> {
    if (isBusy.value) return;
    [isBusy.value, wasCancelled.value, fraction.value] = [true, false, undefined];
    await Promise.all([loaded, flushEdits()]);
    setup.value.answers = answers;
    const { mode, table: from } = setup.value;
    const ran = { text: text(), isOverTable: mode === "table" };
    try {
      const report = await request(ran.text);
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
  const nothing = { outputs: [], rules: [], facts: [], warnings: [], seconds: 0 };
  return { ...nothing, printed: { count: 0, shown: [] }, fault: toFault(error) };
}
