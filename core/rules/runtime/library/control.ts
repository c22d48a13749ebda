import { countOf, ReckonError } from "../../../base";
import { fail, labelled, LimitError, named } from "../errors";
import { cast } from "../operations/checks";
import { getParameter, setParameters } from "../parameters";
import type { LiveBlock, LiveRule } from "../program";
import type { Runtime } from "../runtime";
import { describeValue, toText } from "../text";
import { Struct, type Value } from "../values";
import type { Library } from "./library";

function asFact(value: Value): Struct {
  if (value instanceof Struct) return value;
  return fail(`A fact must be an object of a class, not ${describeValue(value)}.`);
}

function orNull(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ReckonError && !(error instanceof LimitError)) return null;
    throw error;
  }
}

/** Built-ins that act on the run itself. */
export function controlFunctions(runtime: Runtime): Library<"control"> {
  const { memory } = runtime;
  const rule = (label: string): LiveRule => labelled(runtime.rules, label);
  const block = (name: string): LiveBlock => named(runtime.blocks, name, "block");

  function invoke(name: string, ...values: Value[]): Value {
    const { index, parameters } = block(name);
    if (values.length !== parameters.length) {
      fail(`${name} takes ${countOf(parameters.length, "argument")}, not ${values.length}.`);
    }
    runtime.surprises++;
    const checked = values.map((value, position) => cast(value, parameters[position].type));
    return runtime.program.blocks[index].call(...checked);
  }

  /** Script has no parameters, so one that is set from a Script block is meant for `process`. */
  function parameterOf(names: string[]): [block: LiveBlock, name: string] {
    const own = runtime.block?.engine === "Script" ? null : runtime.block;
    const target = names.length === 2 ? block(names[0]) : (own ?? block("process"));
    return [target, names[names.length - 1].replace(/^ARL\./, "")];
  }

  function setParameter(...given: Value[]): void {
    const [target, name] = parameterOf(given.slice(0, -1) as string[]);
    setParameters(runtime, target, [[name, given.at(-1) as Value]]);
  }

  return {
    println: (value: Value = "") => runtime.print(toText(value)),
    halt: () => runtime.halt(),
    fail: (message: string) => fail(message),
    warn: (message: string) => runtime.warn(message),
    errorMessage: () => runtime.errorMessage,
    enable: (label: string) => runtime.setEnabled(rule(label), true),
    disable: (label: string) => runtime.setEnabled(rule(label), false),
    isEnabled: (label: string) => rule(label).enabled,
    hasFired: (label: string) => runtime.hasFired(rule(label)),
    firedCount: (label: string) => runtime.fired[rule(label).index],
    rulesFired: (name: string) => runtime.firedInCall[block(name).index],
    truthOf: (label: string) => runtime.truths[rule(label).index] ?? null,
    invokeRuleBlock: invoke,
    setControlParameter: setParameter,
    getControlParameter: (...names: string[]) => getParameter(runtime, ...parameterOf(names)),
    solutions: () => runtime.solutions,
    coalesce: (value: Value, fallback: Value) => value ?? fallback,
    orNull,
    "wm.assert": (fact: Value) => memory.assert(asFact(fact)),
    "wm.assertAll": (facts: Value[]) => memory.assertAll(facts.map(asFact)),
    "wm.assertLogical": (fact: Value) => memory.assertLogical(asFact(fact)),
    "wm.retract": (fact: Value) => memory.retract(asFact(fact)),
    "wm.modify": (fact: Value) => void asFact(fact),
    "wm.clear": () => memory.clear(),
    "wm.findAllInstances": (name: string) =>
      memory.instances(named(runtime.outline.classes, name, "class").index),
  };
}
