import { ReckonError } from "../../../base/errors";
import { compileEvaluator } from "../../compiler/generate";
import type { RuleRun } from "../../run/ruleRun";
import { named } from "../../runtime/named";
import { readAs } from "../../runtime/outside";
import type { Runtime } from "../../runtime/runtime";
import type { SlotInfo, Value } from "../../runtime/values";
import type { Recorder } from "../journal/recorder";
import { FactLedger } from "../recording/factLedger";
import { Places } from "../recording/places";
import { RecordedRun } from "../recording/recordedRun";
import type { Change } from "../views/state";
import { readExpression } from "./expressions";

/** Records some rows of a run, making each change as the run comes to its step. */
export function recordWithChanges(
  recorder: Recorder,
  run: RuleRun,
  changes: readonly Change[],
  firstRow: number,
  lastRow?: number,
): RecordedRun {
  // An error thrown in the midst of the run would be taken for the ruleset's own.
  const faults: unknown[] = [];
  for (const change of changes) {
    const make = prepare(recorder, run.instance.runtime, change);
    recorder.after(change.step, () => {
      recorder.isUserChange = true;
      try {
        make();
      } catch (error) {
        faults.push(error);
      }
      recorder.isUserChange = false;
    });
  }
  const recorded = new RecordedRun(recorder, run, firstRow, lastRow);
  if (faults.length > 0) throw faults[0];
  return recorded;
}

function prepare({ ruleset, journal }: Recorder, runtime: Runtime, change: Change): () => void {
  if (change.kind === "rule") {
    const { index } = new Places(ruleset).rule(change.rule);
    return () => runtime.setEnabled(runtime.rules[index], change.enabled);
  }
  const evaluate = compileEvaluator(runtime, ruleset, readExpression(ruleset, change.value, []));
  const valueFor = (slot: SlotInfo): Value => readAs(evaluate(), slot, runtime);
  if (change.kind === "variable") {
    const variable = named(ruleset.variables, change.variable, "variable");
    return () => runtime.assign(variable.index, valueFor(variable));
  }
  return () => {
    const fact = new FactLedger(journal, ruleset.classes.length).withId(change.fact);
    if (!fact) throw new ReckonError(`There is no fact ${change.fact} at step ${change.step}.`);
    const field = named(ruleset.classes[fact.$class].fields, change.field, "field");
    runtime.setField(fact, field.index, valueFor(field));
  };
}
