import { suggestName } from "../../base";
import { ENGINES, type SettingValues } from "../language/engines";
import { fail } from "./errors";
import type { LiveBlock } from "./program";
import type { Runtime } from "./runtime";
import { describeValue } from "./text";
import type { Value } from "./values";

/** Undefined for a plug-in's engine, which takes any parameter. */
function valuesOf({ engine }: LiveBlock, name: string): SettingValues | undefined {
  const settings = ENGINES.get(engine)?.settings;
  if (!settings) return undefined;
  if (settings.has(name)) return settings.get(name)!.values;
  return fail(
    `${engine} has no parameter "${name}".`,
    undefined,
    suggestName(name, [...settings.keys()]),
  );
}

/** How to mend a known value, if the parameter does not take it. */
function objectionTo(value: Value, values: SettingValues, { self }: Runtime): string | undefined {
  const number = typeof value === "number" ? value : NaN;
  switch (values) {
    case "goal":
      return "The goal of a Predicate block cannot be changed during a run.";
    case "count":
      return Number.isInteger(number) && number >= 0
        ? undefined
        : "It takes a whole number, 0 or more.";
    case "fraction":
      return number >= 0 && number <= 1 ? undefined : "It takes a number from 0 to 1.";
    case "variable":
      if (self.indices.has(value as string)) return undefined;
      return suggestName(String(value), [...self.indices.keys()]) ?? "It takes a variable.";
    default:
      return values.includes(value as string) ? undefined : suggestName(String(value), values);
  }
}

function checked(
  runtime: Runtime,
  block: LiveBlock,
  name: string,
  value: Value,
  line?: number,
): Value {
  const values = valuesOf(block, name);
  const objection = values && value !== null && objectionTo(value, values, runtime);
  return objection
    ? fail(`ARL.${name} cannot be ${describeValue(value)}.`, line, objection)
    : value;
}

/** The value of a block's `ARL.name`. Unknown if nothing has set it. */
export function getParameter(runtime: Runtime, block: LiveBlock, name: string): Value {
  return checked(runtime, block, name, block.setting(name) ?? null, block.line);
}

/** Sets all the parameters, or none if one is refused. Unknown restores what the header says. */
export function setParameters(
  runtime: Runtime,
  block: LiveBlock,
  given: readonly [name: string, value: Value][],
): void {
  for (const [name, value] of given) checked(runtime, block, name, value);
  for (const [name, value] of given) runtime.settings[block.index].set(name, value);
}
