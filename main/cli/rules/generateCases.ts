// `reckon test --generate`.
import { countOf } from "../../../core/base";
import { generateCases } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { type OutputOptions, printResult } from "../output";
import { ask } from "./asking";
import { openCaseFile } from "./caseFile";
import { filesNamed, loadRun, type RunFlags } from "./runOptions";

export async function generateInto(
  casesFile: string,
  file: string,
  flags: RunFlags & OutputOptions & { seconds?: number },
): Promise<void> {
  await checkOutput(casesFile, [file, flags.data, ...filesNamed(flags)]);
  const { request, ruleset, notices } = await loadRun(file, flags);
  const target = await openCaseFile(casesFile, ruleset);
  const { cases: existing } = target;
  const made = await ask((control) =>
    generateCases(
      { ...request, cases: existing, casesFile, seconds: flags.seconds },
      control,
      ruleset,
    ),
  );
  if (!made) return;
  notices.push(...made.notices);
  const cases = await target.add(made.cases, notices);
  const kept = "columns" in existing ? existing.rowCount : existing.length;
  const { unreachable, notFound } = made;
  printResult({ ...made, cases, kept, notices }, flags, () =>
    [
      kept === 0
        ? `Wrote ${countOf(cases.length, "case")} to ${casesFile}.`
        : `Added ${countOf(cases.length, "case")} to the ${kept} in ${casesFile}.`,
      "They expect what the rules give now, so read them before you rely on them.",
      unreachable.length > 0 && `Proved never to fire: ${unreachable.join(", ")}`,
      notFound.length > 0 && `No case was found that fires: ${notFound.join(", ")}`,
    ]
      .filter(Boolean)
      .join("\n"),
  );
}
