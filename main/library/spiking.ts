import { ReckonError, refuseUnknown, withWarnings } from "../../core/base";
import { parseNetwork } from "../../core/spiking";
import { simulateSpikes as simulate, type SpikeResult } from "../../core/usecases";

/** Simulates a spiking network exactly, from time 0 to `until`. It is given as in its JSON file. */
export function simulateSpikes(
  network: object | string,
  options: { until: number; maxEvents?: number },
): SpikeResult & { warnings: string[] } {
  refuseUnknown(options, ["until", "maxEvents"]);
  const { until, maxEvents } = options;
  if (!Number.isFinite(until) || until < 0) {
    throw new ReckonError('The option "until" must be a time, 0 or more.');
  }
  const text = typeof network === "string" ? network : JSON.stringify(network);
  return withWarnings(simulate(parseNetwork(text), until, maxEvents));
}
