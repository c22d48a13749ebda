// What the commands that ask about all possible rows share.
import { type Command, InvalidArgumentError } from "commander";
import { exactJson } from "../../../core/base";
import type { Example, Json } from "../../../core/rules";
import type { QuestionControl } from "../../../core/usecases";
import { z3 } from "../../z3/solver";
import { numberFrom } from "../arguments";
import { showProgress } from "../output";
import { asFlags } from "../remedies";

const INTERRUPTED = 130;

export function addTimeLimit(command: Command): Command {
  return command.option("--seconds <n>", "how long to look (default: 10)", (text) => {
    const seconds = numberFrom(0, 86_400)(text);
    if (seconds === 0) throw new InvalidArgumentError("Give a number above 0.");
    return seconds;
  });
}

/** Asks with the solver, a line of progress and Ctrl-C. It gives nothing if it was interrupted. */
export async function ask<Answer>(
  question: (control: QuestionControl) => Promise<Answer>,
): Promise<Answer | undefined> {
  const stop = new AbortController();
  const interrupt = (): void => stop.abort();
  process.once("SIGINT", interrupt);
  try {
    return await question({ solver: z3, signal: stop.signal, onProgress: showProgress });
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    process.exitCode = INTERRUPTED;
    return undefined;
  } finally {
    process.off("SIGINT", interrupt);
    showProgress("");
  }
}

/** The flags that give a run these inputs. */
export function asSetFlags(inputs: Example): string {
  const typed = (value: Json): string => (typeof value === "string" ? value : exactJson(value));
  return asFlags({ set: Object.entries(inputs).map(([name, value]) => `${name}=${typed(value)}`) });
}
