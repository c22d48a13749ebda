import { basename } from "node:path";
import { type Alert, type Note, noteOf, type Pace } from "../../../core/agents";
import { countOf, notice, ReckonError, toNotice } from "../../../core/base";
import type { ReadOptions } from "../../../core/data";
import type { Extensions } from "../../../core/rules";
import { keepsPlace } from "../../../core/usecases";
import { readAgentFolder } from "./agentFolder";
import { confineAgent } from "./confine";
import { openKept } from "./keptAgent";
import { StateFile, statePathOf } from "./stateFile";

export interface WatchOptions {
  pace: Pace;
  /** Goes on reading the sources as they grow, until `pace` is stopped. */
  follow?: boolean;
  /** Forgets the place and the state of earlier runs. */
  fromStart?: boolean;
  /** Where they are kept. By default, beside the agent's file. */
  state?: string;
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
export async function watchAgent(path: string, options: WatchOptions): Promise<void> {
  const { pace, follow = false, read, plugins, allow = [], deliver, note } = options;
  const { agent, resources, outputs, inputs } = await readAgentFolder(path, {
    follow: follow ? pace : undefined,
    read,
    plugins,
    warn: (node, each) => note(noteOf(node, "warning", each)),
  });
  await confineAgent(path, agent, allow);
  const isKept = options.state !== undefined || keepsPlace(agent, follow);
  const stateFile = isKept ? await openStateFile(path, options, outputs.size > 0) : undefined;
  try {
    const opened = await openKept(agent, resources, {
      outputs,
      inputs,
      ledger: stateFile,
      note,
      deliver: (alerts) => deliver(alerts.filter(({ node }) => !outputs.has(node))),
    });
    if (opened.rowsBefore > 0 && !follow) {
      const message = `The agent goes on after the ${countOf(opened.rowsBefore, "row")} that it has seen.`;
      const remedies = [{ text: "To read them again, start over.", options: { fromStart: true } }];
      note(
        noteOf(
          agent.nodes[0].name,
          "warning",
          notice("resumed", message, { file: path, remedies }),
        ),
      );
    }
    await opened.run(pace);
  } finally {
    await stateFile?.close();
  }
}

/** An agent that only prints can do without one, as in a folder that is read-only. */
async function openStateFile(
  path: string,
  { state, fromStart, note }: WatchOptions,
  isNeeded: boolean,
): Promise<StateFile | undefined> {
  try {
    return await StateFile.open(state ?? statePathOf(path), fromStart);
  } catch (error) {
    const isOptional = !isNeeded && state === undefined;
    if (!isOptional || !(error instanceof ReckonError) || error.code !== "state-unwritable")
      throw error;
    note(noteOf(basename(path), "warning", toNotice(error)));
    return undefined;
  }
}
