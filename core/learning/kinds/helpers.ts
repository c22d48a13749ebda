// What a thread does when a training recruits it. Apart from the kinds, which take far longer to load.
import type { Invitation } from "./kind";
import { helpWithBatches } from "./network/kernels/batchThreads";
import { helpToBoost } from "./trees/kernels/kernels";

const HELPERS = { batches: helpWithBatches, boosting: helpToBoost };

/** Blocks the calling thread until it is dismissed. */
export function help(invitation: Invitation): void {
  HELPERS[invitation.to as keyof typeof HELPERS](invitation as never);
}
