import { messageOf, ReckonError, suggestName } from "../../../base";
import type { BuiltinGroup, BuiltinId } from "../../language/builtins/catalogue";
import { fail } from "../errors";
import type { Host } from "../host";
import { toJson, toValue } from "../outside";
import type { Outline } from "../program";
import type { Runtime } from "../runtime";
import type { Value } from "../values";
import { controlFunctions } from "./control";
import { dateFunctions } from "./dates";
import { DECIMAL_FUNCTIONS } from "./decimals";
import { javaFunctions } from "./java";
import { listFunctions } from "./lists";
import { mathsFunctions } from "./maths";
import { modelFunctions } from "./resources";
import { seriesFunctions } from "./series";
import { STRING_FUNCTIONS } from "./strings";
import { tableFunctions } from "./tables";

/**
 * A built-in. Its arguments have the types of its signature, and only an Object or a `T` can be
 * unknown. Generated code checks that a number it returns is finite.
 */
export type Implementation = (...values: never[]) => Value | void;
export type Library<Group extends BuiltinGroup> = Record<BuiltinId<Group>, Implementation>;

const LIBRARIES: { [Group in BuiltinGroup]: (runtime: Runtime) => Library<Group> } = {
  control: controlFunctions,
  maths: mathsFunctions,
  strings: () => STRING_FUNCTIONS,
  lists: listFunctions,
  decimals: () => DECIMAL_FUNCTIONS,
  dates: dateFunctions,
  models: modelFunctions,
  series: seriesFunctions,
  tables: tableFunctions,
  java: javaFunctions,
};

export function findBuiltin(id: BuiltinId, runtime: Runtime): Implementation {
  for (const open of Object.values(LIBRARIES)) {
    const library: Record<string, Implementation> = open(runtime);
    if (Object.hasOwn(library, id)) return library[id];
  }
  throw new Error(`the built-in ${id} has no implementation`);
}

/** Refuses a ruleset that declares a function which nobody supplies. */
export function checkFunctions({ functions }: Outline, host: Host): void {
  for (const { name, line } of functions) {
    if (typeof host.functions?.get(name) === "function") continue;
    const nearest = suggestName(name, [...(host.functions?.keys() ?? [])]);
    const supply = { text: "Load a plug-in that has it.", options: { functions: null } };
    throw new ReckonError(`Nothing supplies the function "${name}".`, {
      line,
      code: "unknown-function",
      remedies: [nearest ? { text: nearest } : supply],
    });
  }
}

export function callHost(index: number, values: Value[], line: number, runtime: Runtime): Value {
  const { name } = runtime.outline.functions[index];
  const given = values.map((value) => toJson(value)) as never[];
  let result: unknown;
  try {
    result = runtime.host.functions!.get(name)!(...given);
  } catch (error) {
    throw new ReckonError(`The function ${name} failed: ${messageOf(error)}`, { line });
  }
  if (result instanceof Promise) {
    result.catch(() => undefined);
    fail(`The function ${name} returned a promise.`, line, "It must answer at once.");
  }
  if (typeof result === "number" && !Number.isFinite(result)) {
    fail(`The function ${name} returned ${result}.`, line, "Return null for an unknown value.");
  }
  return toValue(result);
}
