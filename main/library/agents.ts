import { type Alert, type Note, Pace } from "../../core/agents";
import { asOptions, describeNotice, refuseUnknown } from "../../core/base";
import { watchAgent } from "../files/agents/watchAgent";
import { stoppedBy } from "./arguments";
import { pluginsOf, type RulesOptions } from "./rules";

export interface WatchOptions extends Pick<RulesOptions, "functions" | "engines"> {
  /** Gets each event that reaches an output without a file. The agent waits for a promise. */
  onAlert?(alert: Omit<Alert, "cause">): unknown;
  /** Gets warnings, printed lines, and the errors of single rows, after which the agent goes on. */
  onNote?(note: Note): void;
  /** Goes on reading the sources as they grow, until `signal` aborts. */
  follow?: boolean;
  /** Forgets the place, the windows and the rules' state of earlier runs. */
  fromStart?: boolean;
  /** The file that keeps them. By default, the agent's with `.state` added. */
  state?: string;
  /** Files and folders that an agent with output files may use, besides its own folder. */
  allow?: string[];
  signal?: AbortSignal;
}

/** Runs the agent in a JSON file until its sources end or `signal` aborts. */
export async function watch(path: string, options: WatchOptions = {}): Promise<void> {
  refuseUnknown(options, [
    "onAlert",
    "onNote",
    "follow",
    "fromStart",
    "state",
    "allow",
    "signal",
    "functions",
    "engines",
  ]);
  const { onAlert, onNote, follow, fromStart, state, allow, signal } = options;
  const pace = new Pace();
  const stop = (): void => void (pace.isStopped = true);
  await stoppedBy(signal, stop, () =>
    watchAgent(path, {
      pace,
      follow,
      fromStart,
      state,
      allow,
      plugins: pluginsOf(options),
      async deliver(alerts) {
        for (const { node, row, values } of alerts) await onAlert?.({ node, row, values });
      },
      note: (note) =>
        onNote?.(note.notice ? { ...note, text: describeNotice(note.notice, asOptions) } : note),
    }),
  );
}
