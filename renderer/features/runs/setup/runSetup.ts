import {
  defaultSetup,
  givenInputs,
  type RunSetup,
  runSetupSchema,
} from "../../../../main/ipc/runSetupSchema";
import { storedForEach } from "../../rules/storedForEach";

/** A ruleset's set-up. Every view gets the same one, so a run and the debugger cannot differ. */
export const useRunSetup = storedForEach("run", (stored): RunSetup => {
  const setup = runSetupSchema.safeParse(stored).data ?? defaultSetup();
  setup.everyRow ??= setup.mode === "table" ? setup.inputs.map(([name]) => name) : [];
  return setup;
});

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

/** Apart from a consultation's answers, blank fields, and the order in which they were filled. */
export function isSameSetup(...setups: [RunSetup, RunSetup]): boolean {
  const filled = <Value>(pairs: [string, Value][]): [string, Value][] =>
    pairs.filter(([, value]) => value).sort(([a], [b]) => (a < b ? -1 : 1));
  const [one, other] = setups.map((setup) =>
    JSON.stringify({
      ...setup,
      answers: [],
      everyRow: undefined,
      inputs: filled(givenInputs(setup)),
      facts: filled(setup.facts),
    }),
  );
  return one === other;
}
