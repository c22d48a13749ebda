// The ways into the debugger, for other features. Light: it may load at launch.
import * as z from "zod/mini";
import { exampleSchema, topicSchema } from "../../../main/ipc/debugSchema";
import { pastRunSchema } from "../../../main/ipc/resultSchema";
import type { Item } from "../../../main/store/types";
import { useTabs } from "../../shell/tabs";
import { openDialog } from "../../ui/dialogs";

/** What to debug, where it is not simply what Run would run. It is stored with the tab. */
export const launchSchema = z.object({
  /** The row of the table, or the place of the case, to open at. */
  row: z.optional(z.int().check(z.nonnegative())),
  /** The item to run over, in place of the set-up's. */
  table: z.optional(z.int().check(z.positive())),
  /** The name of a test case: one in `table` if that is given, or else a saved one. */
  testCase: z.optional(z.string()),
  /** Inputs in place of the form's, the row's or the case's. `title` says what they are. */
  example: z.optional(z.object({ title: z.string(), inputs: exampleSchema })),
  /** Opens at the end of the run or row, with this explained. */
  topic: z.optional(topicSchema),
  /** An earlier run to repeat, with the rules, rows and models of its time. */
  past: z.optional(pastRunSchema),
  /** With `past`, for a row of a backtest: what to say of it, and the models that answer out of fold. */
  backtest: z.optional(z.object({ note: z.string(), outOfFold: z.array(z.string()) })),
});
export type Launch = z.output<typeof launchSchema>;

/** Opens a ruleset in the debugger, or starts its debugger afresh. */
export function debugRuleset(ruleset: number, launch: Launch = {}): void {
  useTabs().open({ page: "debugger", item: ruleset, title: "Debug", props: { launch } });
}

/** `table` is the item to offer first. */
export async function turnIntoRules(model: Item, table?: number): Promise<void> {
  await openDialog((await import("./extract/ExtractDialog.vue")).default, { model, table });
}
