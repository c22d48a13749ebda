import { Cancelled } from "../../ipc/gateway";

/** For `useLatest`: cancelled work gives nothing, so that an older answer does not pass for its own. */
export function nothingIfCancelled(thrown: unknown): undefined {
  if (!(thrown instanceof Cancelled)) throw thrown;
}
