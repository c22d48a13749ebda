import { basename } from "node:path";
import { type Notice, ReckonError } from "../../../core/base";
import { exportRules, reportRules } from "../../../core/usecases";
import { loadRun } from "../rules/runOptions";
import type { Exported, ExportFlags } from "./request";

export async function exportRulesFile(path: string, flags: ExportFlags): Promise<Exported> {
  if (flags.format === "onnx") {
    throw new ReckonError("Only a model can be exported as ONNX, and this is not a model file.", {
      file: path,
      hint: "Export a ruleset with --format js.",
    });
  }
  const { cases: casesFile } = flags;
  const { request, cases, notices } = await loadRun(path, flags, casesFile);
  const exported = (content: string, further: Notice[]): Exported => ({
    files: [{ name: basename(flags.out), content }],
    notices: [...notices, ...further],
  });
  if (flags.format === "js") {
    const { module, notices } = exportRules(request);
    return exported(module, notices);
  }
  // Beside cases, --set and --facts are for them, as in `reckon test`.
  const runs = flags.run || flags.data || (!cases && (flags.set || flags.facts));
  const forCases = { ...request, rows: undefined, time: undefined, fresh: undefined };
  const report = reportRules(request, {
    run: runs ? request : undefined,
    tests: cases && { ...forCases, cases, casesFile },
  });
  return exported(report.page, report.notices);
}
