import { ReckonError, toNotice } from "../../../base/errors";
import type { Notice } from "../../../base/notices";
import type { Ruleset } from "../../language/checked";
import { Unanswered } from "../../runtime/errors";
import type { RuleRun, RunResult } from "../../run/ruleRun";
import type { Runtime } from "../../runtime/runtime";
import type { Recorder } from "../journal/recorder";

/** A finished run, with its journal. Its engines are never resumed. */
export interface Recording {
  ruleset: Ruleset;
  recorder: Recorder;
  runtime: Runtime;
  result: RunResult;
  error: Notice | null;
  /** The row of the first recorded cycle, and how many rows the table has. */
  firstRow: number;
  rowCount: number;
}

/** Runs the rows from `firstRow` to `lastRow` of a run whose probe is `recorder`. */
export function record(
  ruleset: Ruleset,
  recorder: Recorder,
  run: RuleRun,
  firstRow = 0,
  lastRow = run.cycleCount - 1,
): Recording {
  let error: Notice | null = null;
  let result: RunResult | undefined;
  try {
    run.start();
    for (let row = firstRow; row <= lastRow; row++) run.cycle(row);
    if (lastRow === run.cycleCount - 1) result = run.finish();
  } catch (thrown) {
    if (!(thrown instanceof ReckonError) || thrown instanceof Unanswered) throw thrown;
    error = toNotice(thrown);
  }
  recorder.finish(error !== null);
  const { runtime } = run.instance;
  return {
    ruleset,
    recorder,
    runtime,
    result: result ?? run.result(),
    error,
    firstRow,
    rowCount: run.cycleCount,
  };
}
