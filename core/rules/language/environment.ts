import type { Remedy } from "../../base/notices";
import { suggestName } from "../../base/suggest";
import type { Rule, Ruleset } from "./checked";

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
