import { readSync } from "node:fs";
import { toNotice } from "../../../core/base";
import { describeRule, type Question, readAnswer } from "../../../core/rules";
import { withoutControls } from "../output";
import { wordNotice } from "../remedies";
import { isTerminal } from "../terminal";

const POLL_MILLISECONDS = 25;

/** Puts Backward's questions to the user, or is undefined if there is no terminal to ask on. */
export function terminalAsker(): ((question: Question) => unknown) | undefined {
  // Only a terminal needs that module, which is slow to load.
  return isTerminal("stderr") && process.getBuiltinModule("node:tty").isatty(0) ? ask : undefined;
}

function say(text: string): void {
  process.stderr.write(withoutControls(text));
}

function choicesOf({ type, domain }: Question): string {
  if (domain?.kind === "continuous") return `${domain.low} to ${domain.high}`;
  if (domain) return domain.values.join(", ");
  const kinds = { boolean: "yes or no", integer: "a whole number", double: "a number" };
  return { ...kinds, date: "a date" }[type.kind as string] ?? "text";
}

function ask(question: Question): unknown {
  for (;;) {
    say(`${question.prompt} (${choicesOf(question)}; Enter if you don't know, ? for why) `);
    const answer = readLine();
    if (answer === "") return null;
    if (answer === "?") {
      for (const reason of question.reasons) {
        say(`  To find ${reason.seeking}, by ${describeRule(reason)}.\n`);
      }
      if (question.reasons.length === 0) say("  It is the goal.\n");
      continue;
    }
    try {
      return readAnswer(answer, question);
    } catch (error) {
      say(`  ${wordNotice({ ...toNotice(error), place: {} })}\n`);
    }
  }
}

/** Waits for a line, since a run cannot be suspended. A terminal hands over one line at a time. */
function readLine(): string {
  const buffer = Buffer.alloc(4096);
  for (;;) {
    try {
      return buffer.toString("utf8", 0, readSync(0, buffer)).trim();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return "";
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
    }
  }
}
