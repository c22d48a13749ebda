import { type Remedy, suggestName } from "../../base";
import type { Rule, Ruleset } from "./checked";
import { lineAt } from "./lines";
import { walkRuleset } from "./walk";

export interface Refusal {
  rule: Rule;
  message: string;
}

/** What the checker may know of a ruleset's surroundings. What is left out goes unchecked. */
export interface Environment {
  /** Engines that plug-ins have registered. Left out, there are none. */
  engines?: readonly string[];
  /** The rules of a sound ruleset that those engines cannot run. */
  refusals?(ruleset: Ruleset): Refusal[];
  /** The input columns and classes of each model, by name. */
  models?: ReadonlyMap<string, { columns: readonly string[]; classes?: readonly string[] }>;
  tables?: ReadonlyMap<string, { columns: readonly string[] }>;
}

/** How to go on when a ruleset names a model or a table that it was not given. */
export function remedyForMissing(
  kind: "model" | "table",
  name: string,
  known: Iterable<string>,
): Remedy {
  const nearest = suggestName(name, [...known]);
  if (nearest) return { text: nearest };
  return {
    text: "Add it to the project, or give it by that name.",
    options: { [`${kind}s`]: null },
  };
}

interface ResourceUse {
  /** With the line that first has each. */
  names: Map<string, number>;
  /** Some name is worked out during the run, so that any may be needed. */
  isComputed: boolean;
}

/** The models or the tables that a ruleset asks for. */
export function resourcesOf(ruleset: Ruleset, kind: "model" | "table"): ResourceUse {
  const id = kind === "model" ? "new Model" : "new Table";
  const use: ResourceUse = { names: new Map(), isComputed: false };
  if (!ruleset.source.includes(id.slice("new ".length))) return use;
  walkRuleset(ruleset, (part) => {
    if (part.kind !== "builtin" || part.id !== id) return;
    const [name] = part.arguments;
    if (name.kind !== "literal") use.isComputed = true;
    else if (typeof name.value === "string" && !use.names.has(name.value)) {
      use.names.set(name.value, lineAt(ruleset, part.from));
    }
  });
  return use;
}
