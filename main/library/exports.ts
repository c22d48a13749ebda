import { basename } from "node:path";
import { type Notice, refuseUnknown, type WithWarnings, withWarnings } from "../../core/base";
import type { Model } from "../../core/learning";
import { exportDecision, type ExportOptions, type ExportSubject } from "../../core/usecases";
import { writeExport } from "../files/writeExport";
import { z3 } from "../z3/solver";
import { checkedData, checkedModel, type Data, toTable } from "./arguments";
import { type RulesOptions, setupOf, type StartOptions } from "./rules";

export interface RulesExportOptions
  extends ExportOptions, RulesOptions, Pick<StartOptions, "facts" | "now" | "seed" | "maxSteps"> {
  /** For the check. Without them, it makes some up. */
  rows?: Data;
}

export type ExportResult = WithWarnings<{
  /** The paths written. */
  files: string[];
  /** `command` runs it from its folder, unless it is a query. */
  check?: { file: string; rows: number; command?: string };
  notices: Notice[];
}>;

const OPTIONS = ["format", "dialect", "from", "prefix", "check", "rows"];

/** Writes a model for use without Reckon, by default in the format that `path` ends in. */
export async function exportModel(
  path: string,
  model: Model,
  options: ExportOptions & { rows?: Data } = {},
): Promise<ExportResult> {
  refuseUnknown(options, OPTIONS);
  const rows = options.rows && toTable(options.rows);
  return write(path, { model: checkedModel(model), rows }, options);
}

/** The same for a ruleset, with the models and tables that it uses. */
export async function exportRules(
  path: string,
  source: string,
  options: RulesExportOptions = {},
): Promise<ExportResult> {
  const { file, models, tables, functions, engines, now, seed, maxSteps } = options;
  const setup = { file, models, tables, functions, engines };
  const run = { now, seed, maxSteps };
  refuseUnknown(options, [...OPTIONS, ...Object.keys({ ...setup, ...run }), "facts"]);
  const facts = Object.entries(options.facts ?? {}).map(
    ([name, data]) => [name, checkedData(data)] as const,
  );
  const rows = options.rows && checkedData(options.rows);
  return write(path, { ...setupOf(source, setup), ...run, facts, rows }, options);
}

async function write(
  path: string,
  subject: ExportSubject,
  options: ExportOptions,
): Promise<ExportResult> {
  const request = { ...options, fileName: basename(path) };
  const { files, check, notices } = await exportDecision(subject, request, { solver: z3 });
  return withWarnings({ files: await writeExport(path, files), ...(check && { check }), notices });
}
