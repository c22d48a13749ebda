import { ReckonError } from "../../../../core/base";
import type { DebugSession } from "../../../../core/rules";
import type { Recorded } from "../../../ipc/calls/debug";
import type { JobContext } from "../../context";

const TIMELINE_BUCKETS = 240;

type Memory = Pick<JobContext, "remember">;

const slotOf = (context: Memory): Promise<{ session?: DebugSession }> =>
  context.remember("debug session", 0, () => ({}));

/** Makes `open`'s session the one that this process answers for. The earlier one is freed first. */
export async function holdSession(context: Memory, open: () => DebugSession): Promise<Recorded> {
  const slot = await slotOf(context);
  slot.session = undefined;
  return recordedOf((slot.session = open()));
}

export async function heldSession(context: Memory): Promise<DebugSession> {
  const { session } = await slotOf(context);
  if (!session) throw new ReckonError("The recording is gone.", { hint: "Restart the debugger." });
  return session;
}

export function recordedOf(session: DebugSession): Recorded {
  return { overview: session.overview(), timeline: session.timeline(TIMELINE_BUCKETS) };
}
