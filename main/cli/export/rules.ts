import { basename } from "node:path";
import { exportDecision, reportRules } from "../../../core/usecases";
import { z3 } from "../../z3/solver";
import { loadRun } from "../rules/runOptions";
import type { Exported, ExportFlags } from "./request";

export async function exportRulesFile(path: string, flags: ExportFlags): Promise<Exported> {
  const { cases: casesFile, format } = flags;
  const { request, cases, notices } = await loadRun(path, flags, casesFile);
  const fileName = basename(flags.out);
  if (format !== "html") {
    const exported = await exportDecision(request, { ...flags, format, fileName }, { solver: z3 });
    return { ...exported, notices: [...notices, ...exported.notices] };
  }
  // Beside cases, --set and --facts are for them, as in `reckon test`.
  const runs = flags.run || flags.data || (!cases && (flags.set || flags.facts));
  const forCases = { ...request, rows: undefined, time: undefined, fresh: undefined };
  const report = reportRules(request, {
    run: runs ? request : undefined,
    tests: cases && { ...forCases, cases, casesFile },
  });
  const files = [{ name: fileName, content: report.page }];
  return { files, notices: [...notices, ...report.notices] };
}
