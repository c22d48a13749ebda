// What the project keeps of the debugger, for each ruleset.
import * as z from "zod/mini";
import { breakpointSchema, caseSchema, expressionSchema } from "../../../../main/ipc/debugSchema";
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
