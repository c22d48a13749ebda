import { TapeRun } from "../agents/debugging/tapeRun";
import type { Tape } from "../agents/debugging/tapeSchema";
import { ReckonError } from "../base/errors";
import type { DebugSession } from "../rules/debug/debugSession";
import { Recorder } from "../rules/debug/journal/recorder";
import { record, type Recording } from "../rules/debug/recording/recording";
import { planChanges } from "../rules/debug/session/changes";
import { openSession, type Take } from "../rules/debug/session/session";
import { studioFor } from "./debugRules";
import { prepareRules, readRules, type RulesSetup } from "./runRules";

/** Opens the debugger on the last step of an agent's tape, which is what raised an alert. */
export function debugTape(rules: RulesSetup, tape: Tape): DebugSession {
  const { firstRow, steps, maxSteps } = tape;
  function recordTape({ source = rules.source, changes, row, detailFrom }: Take): Recording {
    if (row !== undefined && row < firstRow) {
      const hint = `This recording starts at row ${firstRow}.`;
      throw new ReckonError(`Row ${row} is not part of the alert's recording.`, { hint });
    }
    const ruleset = readRules({ ...rules, source });
    const probe = new Recorder(ruleset, detailFrom);
    const { compiled, host } = prepareRules({ ...rules, source, maxSteps, probe }, ruleset);
    const run = new TapeRun(compiled, host, tape);
    const faults = planChanges(ruleset, probe, run.instance.runtime, changes);
    const recording = record(ruleset, probe, run, firstRow);
    if (faults.length > 0) throw faults[0];
    return recording;
  }
  const session = openSession({ ...studioFor(rules, 0), record: recordTape });
  session.jump(Infinity);
  if (steps.length > 0 && steps[steps.length - 1].block === undefined)
    session.jumpToRow(firstRow + steps.filter(({ block }) => block === undefined).length - 1);
  return session;
}
