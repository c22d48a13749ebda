// `reckon compare` for all possible rows.
import { type Agreement, compareVersions, showValue } from "../../../core/usecases";
import { readRulesFile } from "../../files/readRulesFile";
import { formatTable, type OutputOptions, printResult } from "../output";
import { ask, asSetFlags } from "./asking";
import { loadRun, type RunFlags } from "./runOptions";

export { addTimeLimit } from "./asking";

export async function compareAllRows(
  oldFile: string,
  newFile: string,
  flags: RunFlags & OutputOptions & { seconds?: number },
): Promise<void> {
  const { request, notices } = await loadRun(newFile, flags);
  const before = { source: await readRulesFile(oldFile, notices), file: oldFile };
  const agreement = await ask((control) =>
    compareVersions({ ...request, before, seconds: flags.seconds }, control),
  );
  if (agreement)
    printResult({ ...agreement, notices: [...notices, ...agreement.notices] }, flags, format);
}

function format({ summary, inputs, differences }: Agreement): string {
  if (!inputs) return summary;
  const given = Object.entries(inputs).map(([name, value]) => [name, showValue(value, name)]);
  const results = differences.map(({ name, before, after }) => [
    name,
    showValue(before, name),
    showValue(after, name),
  ]);
  return [
    summary,
    given.length > 0 && formatTable(["input", "value"], given),
    formatTable(["output", "old", "new"], results),
    given.length > 0 && `To run it: ${asSetFlags(inputs)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
