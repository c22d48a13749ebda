import { ReckonError } from "../../../../core/base";
import type { RuleRun } from "../../../../core/rules";
import type { PastRun } from "../../../ipc/resultSchema";
import type { JobContext } from "../../context";
import type { LoadedRequest } from "./loadRequest";

type Memory = Pick<JobContext, "remember">;

/** Its request has no rows, only their columns, until something is asked about a row. */
export interface LatestRun extends LoadedRequest {
  inputs: Omit<PastRun, "sources">;
  run: RuleRun;
  /** The rows that it has been through, with one that it failed on. */
  rowsRun: number;
  /** By rule index, for the rules that were asked about. */
  unfired: Map<number, Int32Array>;
}

/** Where a session keeps its latest run, for the calls that ask about it. */
export const slotOf = (context: Memory): Promise<{ latest?: LatestRun; isTooLarge?: boolean }> =>
  context.remember("latest run", 0, () => ({}));

export async function latestRun(context: Memory): Promise<LatestRun> {
  const { latest, isTooLarge } = await slotOf(context);
  if (isTooLarge)
    throw new ReckonError("This run took too much memory to be kept.", {
      hint: "Mend the rule that its error names, or debug it to see how far it gets.",
    });
  if (!latest) throw new ReckonError("This run is gone.", { hint: "Run the rules again." });
  return latest;
}
