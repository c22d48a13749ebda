import type { Reference } from "../language/check/symbols";
import type { Environment } from "../language/environment";
import { type Review, reviewRuleset } from "../analysis/review";

/** One text, with all that the editor's questions need. */
export interface Analysis extends Review {
  environment: Environment;
  references: Reference[];
}

export function analyse(text: string, environment: Environment = {}): Analysis {
  const references: Reference[] = [];
  return { ...reviewRuleset(text, environment, references), environment, references };
}
