import type { NetworkBody } from "../../../../core/spiking";
import { newNetworkBody, parseNetwork, USUAL_UNTIL } from "../../../../core/spiking";

/** A network file as an item that runs until a little after its last input. */
export function importedBody(text: string): NetworkBody {
  try {
    const inputs = [...parseNetwork(text).inputs.values()];
    const last = inputs.reduce((latest, times) => Math.max(latest, times.at(-1) ?? 0), 0);
    return newNetworkBody(text, Math.max(USUAL_UNTIL, Math.ceil(1.25 * last)));
  } catch {
    return newNetworkBody(text); // the view reports the fault
  }
}
