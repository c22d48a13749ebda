import type { Command } from "commander";
import { exactJson, notice, ReckonError, withWarnings } from "../../../core/base";
import type { StepView } from "../../../core/rules";
import { traceRules } from "../../../core/usecases";
import { wholeNumberFrom } from "../arguments";
import { examples, print, printNotices, write } from "../output";
import { asFlags, wordNotice } from "../remedies";
import { addDebugOptions, type DebugFlags, loadDebugRun } from "../rules/debugOptions";

interface Flags extends DebugFlags {
  limit?: number;
}

const STEPS_A_WRITE = 2_000;
const DEEPEST_INDENT = 40;

export function define(command: Command): void {
  command
    .description("list every step of a run: what was judged, what fired and what changed")
    .option("--limit <n>", "list only the first n steps", wholeNumberFrom(1));
  addDebugOptions(command)
    .addHelpText("after", examples("reckon trace loan.arl --set income=50000 --set debt=10000"))
    .action((file: string, flags: Flags) => trace(command, file, flags));
}

/** Prints in pieces, as a whole trace may be longer than a string can be. */
async function trace(command: Command, file: string, flags: Flags): Promise<void> {
  const { request, ruleset, notices } = await loadDebugRun(command, file, flags);
  const steps = traceRules(request, ruleset);
  let next = steps.next();
  await write(flags.json ? '{"steps":[' : "   step   line\n");
  for (let count = 0; !next.done;) {
    const piece: StepView[] = [];
    for (; !next.done && piece.length < STEPS_A_WRITE; next = steps.next()) {
      if (count + piece.length === flags.limit) break;
      piece.push(next.value);
    }
    if (flags.json)
      await write((count > 0 ? "," : "") + piece.map((step) => exactJson(asJson(step))).join());
    else print(piece.map(formatStep).join("\n"));
    await write("");
    if ((count += piece.length) === flags.limit) break;
  }
  const { error, notices: own } = next.done
    ? next.value
    : {
        error: null,
        notices: [notice("left-out", `Only the first ${flags.limit} steps are listed.`)],
      };
  notices.push(...own);
  const ending = withWarnings({ error: error && wordNotice(error), notices }, asFlags);
  if (flags.json) await write(`],${exactJson(ending).slice(1)}\n`);
  else printNotices(notices);
  if (error) throw ReckonError.from(error);
}

function asJson({ rule, place, ...step }: StepView): object {
  return { ...step, rule: rule?.name ?? null, line: place?.line ?? null };
}

function formatStep({ step, place, depth, text }: StepView): string {
  const indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT));
  return `${String(step).padStart(7)}${String(place?.line ?? "").padStart(7)}  ${indent}${text}`;
}
