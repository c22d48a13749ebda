import { ReckonError } from "../../../base/errors";
import type { Ruleset } from "../../language/checked";
import { compileEvaluator } from "../../compiler/generate";
import { named } from "../../runtime/named";
import { readAs } from "../../runtime/outside";
import type { Runtime } from "../../runtime/runtime";
import type { SlotInfo, Value } from "../../runtime/values";
import type { Recorder } from "../journal/recorder";
import { FactLedger } from "../recording/factLedger";
import { Places } from "../recording/places";
import type { Change } from "../views/state";
import { readExpression } from "./expressions";

/**
 * Has a run make some changes as it comes to their steps. The returned list gains what goes wrong,
 * since an error thrown in the midst of the run would be taken for the ruleset's own.
 */
export function planChanges(
  ruleset: Ruleset,
  recorder: Recorder,
  runtime: Runtime,
  changes: readonly Change[],
): unknown[] {
  const faults: unknown[] = [];
  for (const change of changes) {
    const make = prepare(ruleset, recorder, runtime, change);
    recorder.after(change.step, () => {
      recorder.meddling = true;
      try {
        make();
      } catch (error) {
        faults.push(error);
      }
      recorder.meddling = false;
    });
  }
  return faults;
}

function prepare(
  ruleset: Ruleset,
  recorder: Recorder,
  runtime: Runtime,
  change: Change,
): () => void {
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
    const fact = new FactLedger(recorder.journal, ruleset.classes.length).withId(change.fact);
    if (!fact) throw new ReckonError(`There is no fact ${change.fact} at step ${change.step}.`);
    const field = named(ruleset.classes[fact.$class].fields, change.field, "field");
    runtime.setField(fact, field.index, valueFor(field));
  };
}
