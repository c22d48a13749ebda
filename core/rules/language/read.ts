import { ReckonError } from "../../base/errors";
import { checkSyntax } from "./check/check";
import type { Ruleset } from "./checked";
import type { Environment } from "./environment";
import { placeOf } from "./lines";
import { parseRuleset } from "./parse/parse";
import type { Finding, Problem } from "./problem";

const MOST_LISTED = 10;

/** Reads a ruleset, in text or XML. The ruleset is partial if any problem is an error. */
export function checkRuleset(
  source: string,
  environment: Environment = {},
): { ruleset: Ruleset; problems: Problem[] } {
  const { ruleset, findings } = checkSyntax(source, parseRuleset(source), environment);
  return { ruleset, problems: locate(findings, ruleset.lineStarts) };
}

/** Reads a ruleset that is to be run. Throws its first errors as one `ReckonError`. */
export function loadRuleset(
  source: string,
  { file, ...environment }: Environment & { file?: string } = {},
): Ruleset {
  const { ruleset, problems } = checkRuleset(source, environment);
  refuseErrors(problems, file);
  return ruleset;
}

export function refuseErrors(problems: readonly Problem[], file?: string): void {
  const [first, ...others] = problems.filter(({ severity }) => severity === "error");
  if (!first) return;
  const listed = others
    .slice(0, MOST_LISTED - 1)
    .map(
      ({ message, hint, line, column }) =>
        `\n${new ReckonError(message, { file, line, column, hint }).message}`,
    );
  const more =
    others.length > listed.length
      ? `\nThere are ${others.length - listed.length} more errors.`
      : "";
  const hint = (first.hint ?? "") + listed.join("") + more;
  throw new ReckonError(first.message, {
    file,
    line: first.line,
    column: first.column,
    hint: hint || undefined,
  });
}

/** Findings in written order, with their lines and columns. */
export function locate(findings: readonly Finding[], lineStarts: readonly number[]): Problem[] {
  return findings
    .toSorted((a, b) => a.from - b.from)
    .map((finding) => ({ ...finding, ...placeOf(lineStarts, finding.from) }));
}
