import { effectScope, type Ref } from "vue";
import { defaultSetup, type RunSetup, runSetupSchema } from "../../../../main/ipc/runSetupSchema";
import { useStoredState } from "../../../project/autosave";

interface StoredSetup {
  state: Ref<RunSetup>;
  loaded: Promise<void>;
}

const setups = new Map<number, StoredSetup>();

/** A ruleset's set-up. Every view gets the same one, so a run and the debugger cannot differ. */
export function useRunSetup(ruleset: number): StoredSetup {
  if (!setups.has(ruleset)) {
    const parse = (stored: unknown): RunSetup =>
      runSetupSchema.safeParse(stored).data ?? defaultSetup();
    setups.set(
      ruleset,
      effectScope(true).run(() => useStoredState(ruleset, "run", parse))!,
    );
  }
  return setups.get(ruleset)!;
}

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
