import { defaultSetup, runSetupSchema } from "../../../../main/ipc/runSetupSchema";
import { storedForEach } from "../../rules/storedForEach";

/** A ruleset's set-up. Every view gets the same one, so a run and the debugger cannot differ. */
export const useRunSetup = storedForEach(
  "run",
  (stored) => runSetupSchema.safeParse(stored).data ?? defaultSetup(),
);

export function valueIn<Value>(pairs: [string, Value][], name: string): Value | undefined {
  return pairs.find(([key]) => key === name)?.[1];
}

export function withValue<Value>(
  pairs: [string, Value][],
  name: string,
  value: Value,
): [string, Value][] {
  return [...pairs.filter(([key]) => key !== name), [name, value]];
}
