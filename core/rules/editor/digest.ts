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
  problems: Problem[];
  errorCount: number;
  warningCount: number;
  outline: OutlineEntry[];
  /** The predicates that have clauses. */
  predicates: string[];
}

/** As many as an editor shows, errors before warnings. */
export function firstProblems(problems: readonly Problem[]): Problem[] {
  return ["error", "warning"]
    .flatMap((wanted) =>
      problems.filter(({ severity }) => severity === wanted).slice(0, MOST_PROBLEMS),
    )
    .slice(0, MOST_PROBLEMS);
}

export function digestOf(analysis: IndexedReview): Digest {
  const { ruleset, problems, environment } = analysis;
  const errorCount = problems.filter(({ severity }) => severity === "error").length;
  const predicates = new Set<string>();
  for (const { body } of ruleset.rules)
    if (body.kind === "clause" && (body.head.kind === "atom" || body.head.kind === "compound"))
      predicates.add(body.head.name);
  return {
    ruleset: {
      ...ruleset,
      locals: [],
      blocks: ruleset.blocks.map((block) => ({ ...block, rules: [] })),
      rules: [],
    },
    environment,
    problems: firstProblems(problems),
    errorCount,
    warningCount: problems.length - errorCount,
    outline: outlineOf(analysis),
    predicates: [...predicates],
  };
}
