import type { Ruleset } from "../language/checked";
import { parseJson } from "../runtime/outside";
import type { RowObject } from "./rows";

/** Inputs as a user types them: `null` is unknown, and an Object is JSON if it can be. */
export function typedInputs(
  typed: readonly (readonly [name: string, text: string])[],
  { variables }: Ruleset,
): RowObject {
  const read = (name: string, text: string): unknown => {
    if (text === "null") return null;
    const isUntyped = variables.find((variable) => variable.name === name)?.type.kind === "object";
    return isUntyped ? (parseJson(text) ?? text) : text;
  };
  return Object.fromEntries(typed.map(([name, text]) => [name, read(name, text)]));
}
