// The project as the place where an agent's checkpoints and alerts go, in one transaction.
import { randomUUID } from "node:crypto";
import type { Alert, Tape } from "../../../../core/agents";
import { ReckonError, tryParseJson } from "../../../../core/base";
import { type Checkpoint, checkpointSchema, type Ledger } from "../../../files/agents/keptAgent";
import type { Cycle } from "../../../ipc/calls/agents";
import type { AgentRecord } from "../../../store/alerts";
import type { StoreClient } from "../../../store/protocol";

/** No more would be kept, and none is worth making. */
const MOST_OF_ONE_COMMIT = 10_000;

export async function readCheckpoint(store: StoreClient, item: number): Promise<Checkpoint> {
  const stored = await store.readCheckpoint(item);
  if (!stored) return { owed: [] };
  const { data } = checkpointSchema.safeParse({
    state: tryParseJson(stored.state),
    owed: tryParseJson(stored.owed),
  });
  if (data?.state) return data;
  throw new ReckonError("The place that this agent had reached is damaged.", {
    hint: "Start over, which gives the earlier alerts again.",
  });
}

interface Run {
  past: Checkpoint | undefined;
  /** The ruleset as it ran, with what it was given up to an alert's step. */
  cycleOf(cause: NonNullable<Alert["cause"]>): Cycle | undefined;
  onStored(alerts: Alert[]): void;
}

export function projectLedger(
  store: StoreClient,
  item: number,
  { past, cycleOf, onStored }: Run,
): Ledger {
  const run = randomUUID();
  /** Alerts that follow one snapshot of the ruleset share a tape, which only grows. */
  const keyOf = ({ node, step }: NonNullable<Alert["cause"]>, { steps }: Tape): string =>
    `${run} ${step - steps.length} ${node}`;
  return {
    past,
    async record({ state, owed }, raised) {
      const tapes = new Map<string, Cycle>();
      const alerts = raised
        .slice(-MOST_OF_ONE_COMMIT)
        .map((alert): AgentRecord["alerts"][number] => {
          const cycle = alert.cause && cycleOf(alert.cause);
          if (!cycle) return { alert };
          const [tape, steps] = [keyOf(alert.cause!, cycle.tape), cycle.tape.steps.length];
          if (steps > (tapes.get(tape)?.tape.steps.length ?? 0)) tapes.set(tape, cycle);
          return { alert, tape, steps };
        });
      await store.recordRun(item, {
        checkpoint: state && { state: JSON.stringify(state), owed: JSON.stringify(owed) },
        alerts,
        tapes: [...tapes].map(([key, cycle]) => ({
          key,
          versions: cycle.sources.map(({ version }) => version),
          body: JSON.stringify(cycle),
        })),
      });
      onStored(raised);
    },
    settle: () => store.settleRun(item),
  };
}

export async function cycleOfAlert(store: StoreClient, alert: number): Promise<Cycle> {
  const stored = await store.readTape(alert);
  const cycle = stored && (tryParseJson(stored.body) as Cycle | undefined);
  if (cycle?.tape)
    return { ...cycle, tape: { ...cycle.tape, steps: cycle.tape.steps.slice(0, stored!.steps) } };
  throw new ReckonError("This alert can no longer be opened.", {
    hint: "An agent keeps the cycles of its latest alerts only.",
  });
}
