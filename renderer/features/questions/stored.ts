import { computed, type ComputedRef } from "vue";
import * as z from "zod/mini";
import { storedForEach } from "../rules/storedForEach";
import { useRunSetup } from "../runs/setup/runSetup";

/** The inputs that "What would it take?" leaves as they are, such as an applicant's age. */
export const useFixedInputs = storedForEach(
  "fixedInputs",
  (stored) => z.array(z.string()).safeParse(stored).data ?? [],
);

/** Changes with all of a ruleset's set-up that bears on a question about all inputs. */
export function useSetupMark(item: number): ComputedRef<string> {
  const { state } = useRunSetup(item);
  return computed(() => JSON.stringify({ ...state.value, inputs: [], everyRow: [], answers: [] }));
}
