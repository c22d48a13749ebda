import * as z from "zod/mini";
import { storedForEach } from "../rules/storedForEach";

const id = z.nullable(z.int());

const formSchema = z.object({
  /** Another ruleset to compare with, or else one of this one's earlier versions. */
  ruleset: id,
  earlier: id,
  table: id,
  /** These four are blank for the default, or for none. */
  output: z.string(),
  outcome: z.string(),
  positive: z.string(),
  by: z.string(),
  /** The output whose decisions have the costs. They wait while another is on show. */
  costsOf: z.string(),
  costs: z.array(z.object({ outcome: z.string(), decision: z.string(), cost: z.number() })),
});
export type BacktestForm = z.output<typeof formSchema>;

/** What was last chosen in a ruleset's Compare view. */
export const useBacktestForm = storedForEach<BacktestForm>(
  "backtest",
  (stored) =>
    formSchema.safeParse(stored).data ?? {
      ruleset: null,
      earlier: null,
      table: null,
      output: "",
      outcome: "",
      positive: "",
      by: "",
      costsOf: "",
      costs: [],
    },
);
