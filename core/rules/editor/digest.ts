import type { Ruleset } from "../language/checked";
import type { Environment } from "../language/environment";
import type { Problem } from "../language/problem";
import type { IndexedReview } from "../analysis/review";
import { type OutlineEntry, outlineOf } from "./outline";

const MOST_PROBLEMS = 500;

/** What the window keeps of an analysis: small enough to send at each pause in typing. */
export interface Digest {
  /** Its declarations alone: the rules are in the outline. */
  ruleset: Ruleset;
  environment: Environment;
  /** The first few hundred, errors before warnings. */
  problems: Problem[];
  errorCount: number;
  warningCount: number;
  outline: OutlineEntry[];
  /** The predicates that have clauses. */
  predicates: string[];
}

export function digestOf(analysis: IndexedReview): Digest {
  const { ruleset, problems, environment } = analysis;
  const errors = problems.filter(({ severity }) => severity === "error");
  const warnings = problems.filter(({ severity }) => severity === "warning");
  const heads = ruleset.rules.flatMap(({ body }) =>
    body.kind === "clause" && (body.head.kind === "atom" || body.head.kind === "compound")
      ? [body.head.name]
      : [],
  );
  return {
    ruleset: {
      ...ruleset,
      locals: [],
      blocks: ruleset.blocks.map((block) => ({ ...block, rules: [] })),
      rules: [],
    },
    environment,
    problems: [...errors, ...warnings].slice(0, MOST_PROBLEMS),
    errorCount: errors.length,
    warningCount: warnings.length,
    outline: outlineOf(analysis),
    predicates: [...new Set(heads)],
  };
}
