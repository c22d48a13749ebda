// What the project keeps of the debugger, for each ruleset.
import { ref, type Ref, toRef, watch } from "vue";
import * as z from "zod/mini";
import { breakpointSchema, caseSchema, expressionSchema } from "../../../../main/ipc/debugSchema";
import { plainCopy } from "../../../ipc/gateway";
import { storedForEach } from "../../rules/storedForEach";

const notesSchema = z.object({
  version: z.literal(1),
  breakpoints: z.array(breakpointSchema),
  /** The text whose rules the breakpoints name, or blank. */
  text: z.string(),
  watches: z.array(expressionSchema),
});
export type DebugNotes = z.output<typeof notesSchema>;

const testsSchema = z.object({
  version: z.literal(1),
  cases: z.array(caseSchema),
  /** The table of cases that is run in place of the saved ones. */
  table: z.nullable(z.int()),
});

export const useDebugNotes = storedForEach<DebugNotes>(
  "debug",
  (stored) =>
    notesSchema.safeParse(stored).data ?? { version: 1, breakpoints: [], text: "", watches: [] },
);

export const useStoredTests = storedForEach<z.output<typeof testsSchema>>(
  "tests",
  (stored) => testsSchema.safeParse(stored).data ?? { version: 1, cases: [], table: null },
);

/** While an earlier text shows, breakpoints are set in a copy, so that they do not follow it. */
export function useNotesFor(ruleset: number, isPast: () => boolean): Ref<DebugNotes> {
  const { state } = useDebugNotes(ruleset);
  const copy = ref(state.value);
  const take = (): unknown => (copy.value = plainCopy(state.value));
  watch([isPast, state], take, { immediate: true, flush: "sync" });
  return toRef(() => (isPast() ? copy.value : state.value));
}
