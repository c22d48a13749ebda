// How the command, the library and the window run an agent, so that each alert is kept once.
import * as z from "zod";
import type { Agent, AgentHost, AgentNode, Alert, Keeper } from "../../../core/agents";
import { agentStateSchema } from "../../../core/agents";
import { sum } from "../../../core/base";
import { type AgentResources, openAgent, type OpenAgent } from "../../../core/usecases";
import { additionSchema, AlertFiles } from "./alertFiles";

export const checkpointSchema = z.object({
  /** Absent for an agent that keeps no place. */
  state: agentStateSchema.optional(),
  /** What the state has led to, and the output files may still lack. */
  owed: z.array(additionSchema),
});

export type Checkpoint = z.output<typeof checkpointSchema>;

/** Where an agent's checkpoints go: a file, or the project. */
export interface Ledger {
  /** The latest from before this run. Absent if the agent keeps no place. */
  readonly past?: Checkpoint;
  /** Whole or not at all. `alerts` are all since the last time. */
  record(checkpoint: Checkpoint, alerts: Alert[]): Promise<void>;
  /** Nothing is owed any more. */
  settle(): Promise<void>;
}

interface KeptHost extends AgentHost {
  /** The outputs' files by node, and the files that the agent reads. */
  outputs: ReadonlyMap<string, string>;
  inputs: readonly string[];
  ledger: Ledger | undefined;
}

/** `rowsBefore` is how many rows earlier runs took in. */
export async function openKept<Node extends AgentNode>(
  agent: Agent<Node>,
  resources: AgentResources<Node>,
  { outputs, inputs, ledger, ...host }: KeptHost,
): Promise<OpenAgent & { rowsBefore: number }> {
  const past = ledger?.past;
  let waiting: Alert[][] = [];
  async function deliver(alerts: Alert[]): Promise<void> {
    await host.deliver(alerts);
    if (ledger) waiting.push(alerts);
  }
  const opened = await openAgent(
    agent,
    resources,
    { ...host, deliver },
    past && { state: past.state },
  );
  const files = await AlertFiles.open(outputs, inputs, host.note, past?.owed ?? []);
  if (past?.owed.length) await ledger!.settle();

  const keeper: Keeper | undefined = ledger && {
    get isOwed() {
      return waiting.length > 0;
    },
    async commit(state) {
      const alerts = waiting.flat();
      waiting = [];
      await files.add(alerts, (owed) => ledger.record({ state, owed }, alerts));
      if (alerts.some(({ node }) => outputs.has(node))) await ledger.settle();
    },
  };
  const sources = agent.nodes.filter(({ settings }) => settings.type === "source");
  const rowsBefore = sum(
    sources.map(({ name }) => opened.pipeline.intakeOf(name).position.nextRow),
  );
  return { ...opened, rowsBefore, run: (pace) => opened.run(pace, keeper) };
}
