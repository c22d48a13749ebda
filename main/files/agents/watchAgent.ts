import type { Alert } from "../../../core/agents/nodes/output";
import type { Pace } from "../../../core/agents/running/pace";
import type { Note } from "../../../core/agents/running/pipeline";
import type { ReadOptions } from "../../../core/data/read/options";
import type { Extensions } from "../../../core/rules/run/plugins";
import { openAgent } from "../../../core/usecases/runAgent";
import { readAgentFolder } from "./agentFolder";
import { openAlertFiles } from "./alertFiles";
import { confineAgent } from "./confine";

export interface WatchOptions {
  pace: Pace;
  /** Goes on reading the sources as they grow, until `pace` is stopped. */
  follow?: boolean;
  /** Overrules every source's options. */
  read?: ReadOptions;
  plugins?: Extensions;
  /** Files and folders that an agent with output files may use, besides its own folder. */
  allow?: readonly string[];
  /** Gets the alerts of the outputs that have no file. The agent waits for it. */
  deliver(alerts: Alert[]): void | Promise<void>;
  note(note: Note): void;
}

/** Runs the agent in a file until its sources end or it is stopped. */
export async function watchAgent(
  path: string,
  { pace, follow, read, plugins, allow = [], deliver, note }: WatchOptions,
): Promise<void> {
  const { agent, resources, outputs, inputs } = await readAgentFolder(path, {
    follow: follow ? pace : undefined,
    read,
    plugins,
  });
  await confineAgent(path, agent, allow);
  const opened = await openAgent(agent, resources, {
    deliver: async (alerts) => deliver(await toFiles(alerts)),
    note,
  });
  const toFiles = await openAlertFiles(outputs, inputs, note);
  await opened.run(pace);
}
