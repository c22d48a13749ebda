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
