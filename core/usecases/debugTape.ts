import { type Tape, TapeRun } from "../agents";
import { ReckonError } from "../base";
import { type DebugSession, explainerOf, openSession, record, type RepeatableRun } from "../rules";
import { repeatableRun } from "./debugRules";
import { prepareRules, readRules, type RulesSetup } from "./runRules";

/** Opens the debugger on the last step of an agent's tape, which is what raised an alert. */
export function debugTape(rules: RulesSetup, tape: Tape): DebugSession {
  const { firstRow, steps, maxSteps } = tape;
  const recordTape: RepeatableRun["record"] = (variation) => {
    const { source = rules.source, row } = variation;
    if (row !== undefined && row < firstRow) {
      const hint = `This recording starts at row ${firstRow}.`;
      throw new ReckonError(`Row ${row} is not part of the alert's recording.`, { hint });
    }
    const ruleset = readRules({ ...rules, source });
    return record(ruleset, explainerOf, variation, (probe) => {
      const { compiled, host } = prepareRules({ ...rules, source, maxSteps, probe }, ruleset);
      return { run: new TapeRun(compiled, host, tape), firstRow };
    });
  };
  const session = openSession({ ...repeatableRun(rules, 0), record: recordTape });
  session.jump(Infinity);
  if (steps.length > 0 && steps[steps.length - 1].block === undefined)
    session.jumpToRow(firstRow + steps.filter(({ block }) => block === undefined).length - 1);
  return session;
}
