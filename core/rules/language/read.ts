import { ReckonError } from "../../base/errors";
import { checkSyntax } from "./check/check";
import type { Ruleset } from "./checked";
import type { Environment } from "./environment";
import { readEitherForm } from "./forms";
import type { Problem } from "./problem";

const MOST_LISTED = 10;

/** Reads a ruleset, in text or XML. The ruleset is partial if any problem is an error. */
export function checkRuleset(
  source: string,
  environment: Environment = {},
): { ruleset: Ruleset; problems: Problem[] } {
  const reading = readEitherForm(source);
  const { ruleset, findings } = checkSyntax(reading, environment);
  return { ruleset, problems: reading.locate(findings) };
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
