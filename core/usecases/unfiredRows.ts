import { ReckonError } from "../base";
import type { Outputs, Ruleset } from "../rules";
import { openRun, prepareRules, type RunRequest } from "./runRules";

/** The rows in which the rule of this index does not fire, up to and with one at which the run fails. */
export function unfiredRows(
  request: RunRequest,
  ruleset: Ruleset,
  rule: number,
  onRow?: (done: number) => void,
): Int32Array {
  const run = openRun(request, prepareRules(request, ruleset));
  const rows = new Int32Array(run.cycleCount);
  let count = 0;
  try {
    run.start();
    for (let row = 0; row < run.cycleCount; row++) {
      const before = run.firedCount(rule);
      try {
        run.step(row);
      } finally {
        if (run.firedCount(rule) === before) rows[count++] = row;
      }
      onRow?.(row + 1);
    }
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
  }
  return rows.slice(0, count);
}

/** What a run gives for one row: nothing, if it fails there. */
export function outputsAt(request: RunRequest, ruleset: Ruleset, row: number): Outputs {
  const run = openRun(request, prepareRules(request, ruleset));
  try {
    run.start();
    for (let each = request.fresh ? row : 0; each <= row; each++) run.step(each);
    return run.takeOutputs();
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    return {};
  }
}
