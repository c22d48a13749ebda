import { once } from "node:events";
import { exactJson, parseExactJson, ReckonError, toNotice, tryParseJson } from "../../../core/base";
import type { RowObject, RuleRun } from "../../../core/rules";
import { printNotices } from "../output";
import { wordNotice } from "../remedies";

/** How long after a line the models are asked whether their inputs have drifted. */
const REVIEW_MS = 200;

function parseLine(line: string): RowObject {
  const hint = 'Send one object of inputs on each line, such as {"income": 50000}.';
  const parsed = tryParseJson(line.trim(), parseExactJson);
  if (parsed === undefined) throw new ReckonError("The line is not JSON.", { hint });
  if (typeof parsed === "object" && parsed !== null && !Array.isArray(parsed)) {
    return parsed as RowObject;
  }
  throw new ReckonError("The line is not a JSON object.", { hint });
}

/**
 * Answers each line of inputs with a line of outputs. A line that fails is answered too, with
 * `{"error": …}`, so that a caller never waits in vain; the exit status then becomes 1.
 */
export async function answerStream(run: RuleRun): Promise<void> {
  const { createInterface } = process.getBuiltinModule("node:readline"); // few runs need it
  run.start();
  printNotices(run.takeNotices());
  let number = 0;
  let review: NodeJS.Timeout | undefined;
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    number++;
    if (line.trim() === "") continue;
    let answer: object;
    try {
      answer = run.answer(parseLine(line));
    } catch (error) {
      const message = wordNotice(toNotice(error));
      answer = { error: message };
      process.stderr.write(`Input line ${number}: ${message}\n`);
      process.exitCode = 1;
    }
    printNotices(
      run
        .takeNotices()
        .map((each) => ({ ...each, message: `Input line ${number}: ${each.message}` })),
    );
    review ??= setTimeout(() => {
      review = undefined;
      printNotices(run.takeAlarms());
    }, REVIEW_MS);
    if (!process.stdout.write(`${exactJson(answer)}\n`)) await once(process.stdout, "drain");
  }
  clearTimeout(review);
  printNotices(run.finish().notices);
}
