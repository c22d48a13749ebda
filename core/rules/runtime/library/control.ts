import { countOf, ReckonError } from "../../../base";
import { fail, labelled, LimitError, named } from "../errors";
import { factFinder, unboxed } from "../facts";
import { cast } from "../operations/checks";
import { getParameter, setParameters } from "../parameters";
import type { LiveBlock, LiveRule } from "../program";
import type { Runtime } from "../runtime";
import { toText } from "../text";
import type { Value } from "../values";
import type { Library } from "./library";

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
  const asFact = factFinder(runtime);
  const instances = (name: string): Value[] =>
    memory.instances(named(runtime.outline.classes, name, "class").index).map(unboxed);

  /** Only a block that shares an earlier one's name has a signature in its own. */
  function block(key: string): LiveBlock {
    const tight = key.replaceAll(" ", "");
    const exact = runtime.blocks.find(({ name }) => name === key || name === tight);
    return exact ?? named(runtime.blocks, key.replace(/\s*\(.*\)$/, ""), "block");
  }

  /** As in ABLE, one list may hold all the arguments. */
  function invoke(name: string, ...given: Value[]): Value {
    const { index, parameters } = block(name);
    const takesList =
      parameters.length === 1 && ["list", "object"].includes(parameters[0].type.kind);
    const isPacked =
      given.length === 1 && Array.isArray(given[0]) && (!takesList || name.endsWith(")"));
    const values = isPacked ? (given[0] as Value[]) : given;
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
    truthOf: (label: string) => runtime.truthOf(rule(label)) ?? null,
    invokeRuleBlock: invoke,
    setControlParameter: setParameter,
    getControlParameter: (...names: string[]) => getParameter(runtime, ...parameterOf(names)),
    solutions: () => runtime.solutions,
    coalesce: (value: Value, fallback: Value) => value ?? fallback,
    orNull,
    "wm.assert": (fact: Value) => (memory.assert(asFact(fact)), runtime.grown()),
    "wm.assertAll": (facts: Value[]) => facts.forEach((fact) => memory.assert(asFact(fact))),
    "wm.retractAll": (facts: Value[]) => facts.forEach((fact) => memory.retract(asFact(fact))),
    "wm.assertLogical": (fact: Value) => memory.assertLogical(asFact(fact)),
    "wm.retract": (fact: Value) => memory.retract(asFact(fact)),
    "wm.modify": (fact: Value) => void asFact(fact),
    "wm.clear": () => memory.clear(),
    "wm.findAllInstances": instances,
    "wm.findInstance": (name: string) => instances(name).at(0) ?? null,
  };
}
