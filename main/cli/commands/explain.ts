import { type Command, Option } from "commander";
import { ReckonError } from "../../../core/base";
import { WHY_DEPTH } from "../../../core/rules";
import { explainRules } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { readText } from "../../files/readText";
import { writeWhole } from "../../files/writeWhole";
import { wholeNumberFrom } from "../arguments";
import { examples, printResult } from "../output";
import { addDebugOptions, type DebugFlags, loadDebugRun } from "../rules/debugOptions";
import { formatWhy, formatWhyNot } from "../rules/formatExplanation";
import { filesNamed } from "../rules/runOptions";

interface Flags extends DebugFlags {
  rule?: string;
  why?: string;
  fact?: number;
  depth: number;
  html?: string;
}

export function define(command: Command): void {
  command
    .description("say why a rule did or did not fire, or where a value came from")
    .addOption(
      new Option("--rule <label>", "why this rule did or did not fire").conflicts(["why", "fact"]),
    )
    .option("--why <variable>", "why this variable has its value; with --fact, this field")
    .option("--fact <n>", "why the nth fact to be asserted is there", wholeNumberFrom(1))
    .option("--depth <n>", "how many causes deep to go", wholeNumberFrom(0), WHY_DEPTH.usual)
    .option("--html <file>", "also write the explanation as one page, for an auditor");
  addDebugOptions(command)
    .addHelpText(
      "after",
      examples(
        "reckon explain loan.arl --set income=50000 --rule Approve",
        "reckon explain loan.arl --data applicants.csv --row 12 --why decision --html why.html",
      ),
    )
    .action((file: string, flags: Flags) => explain(command, file, flags));
}

async function explain(command: Command, file: string, flags: Flags): Promise<void> {
  const { rule, why, fact, depth } = flags;
  const subject =
    fact === undefined ? why !== undefined && { variable: why } : { fact, field: why };
  const question = rule === undefined ? subject && { ...subject, depth } : { rule };
  if (!question) command.error("Ask a question: --rule LABEL or --why VARIABLE.");
  if (flags.html !== undefined)
    await checkOutput(flags.html, [file, flags.data, ...filesNamed(flags)]);
  const { request, ruleset, notices } = await loadDebugRun(command, file, flags);
  const modelFiles = new Map<string, string>();
  for (const [name, path] of (flags.html && flags.model) || [])
    modelFiles.set(name, await readText(path));
  const explained = explainRules({ ...request, modelFiles }, question, ruleset);
  const { answer } = explained;
  if (flags.html !== undefined) await writeWhole(flags.html, explained.page());
  const result = { ...answer, notices: [...notices, ...explained.notices] };
  printResult(result, flags, () =>
    "variable" in answer ? formatWhy(answer) : formatWhyNot(answer),
  );
  if (explained.error) throw ReckonError.from(explained.error);
}
