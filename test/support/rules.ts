import { withWarnings } from "../../core/base/notices";
import { runRules, type RunRequest } from "../../core/usecases/runRules";

/** Runs a ruleset as the `run` command does, and gives its `--json` without the checks' warnings. */
export function run(source: string, options: Omit<RunRequest, "source"> = {}) {
  return withWarnings(runRules({ source, ...options }));
}
