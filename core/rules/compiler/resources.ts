import type { Ruleset } from "../language/checked";
import { lineAt } from "../language/lines";
import { walkRuleset } from "../language/walk";

interface ResourceUse {
  /** With the line that first has each. */
  names: Map<string, number>;
  /** Some name is worked out during the run, so that any may be needed. */
  isComputed: boolean;
}

/** The models or the tables that a ruleset asks for. */
export function resourcesOf(ruleset: Ruleset, kind: "Model" | "Table"): ResourceUse {
  const use: ResourceUse = { names: new Map(), isComputed: false };
  walkRuleset(ruleset, (part) => {
    if (part.kind !== "builtin" || part.id !== `new ${kind}`) return;
    const [name] = part.arguments;
    if (name.kind !== "literal") use.isComputed = true;
    else if (typeof name.value === "string" && !use.names.has(name.value)) {
      use.names.set(name.value, lineAt(ruleset, part.from));
    }
  });
  return use;
}
