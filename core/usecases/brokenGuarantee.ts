import { notice, type Notice, ReckonError } from "../base";
import { compileEvaluator, type Expression, type Ruleset, withGivenInputs } from "../rules";
import { openRun, prepareRules, type RunRequest } from "./runRules";

/** Makes a judge of runs that are known to end well. It gives the first guarantee that one breaks. */
export function guaranteeJudge(
  request: RunRequest,
  written: Ruleset,
): ((run: RunRequest) => Notice | undefined) | undefined {
  if (written.guarantees.length === 0) return undefined;
  const ruleset = withGivenInputs(written);
  const prepared = prepareRules(request, ruleset);
  return (own) => {
    const run = openRun(own, {
      ...prepared,
      host: { ...prepared.host, seed: own.seed, ask: own.ask },
    });
    run.start();
    for (let row = 0; row < run.cycleCount; row++) run.cycle(row);
    const isTrue = (side: Expression): boolean => {
      try {
        return compileEvaluator(run.instance.runtime, ruleset, side)() === true;
      } catch (error) {
        if (error instanceof ReckonError) return false;
        throw error;
      }
    };
    const broken = ruleset.guarantees.find(
      ({ premise, conclusion }) => (!premise || isTrue(premise)) && !isTrue(conclusion),
    );
    if (!broken) return undefined;
    const message = `The run breaks the guarantee ${broken.name}: \`${broken.text}\`.`;
    return notice("broken-guarantee", message, { file: request.file, line: broken.line });
  };
}
