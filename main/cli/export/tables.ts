import { basename } from "node:path";
import type { Notice } from "../../../core/base";
import { exportTables, type TableFormat } from "../../../core/usecases";
import { loadPlugins } from "../../files/loadPlugins";
import { readRulesFile } from "../../files/readRulesFile";
import type { Exported, ExportFlags } from "./request";

export async function exportTablesFile(
  file: string,
  format: TableFormat,
  { out, plugin = [] }: Pick<ExportFlags, "out" | "plugin">,
): Promise<Exported> {
  const read: Notice[] = [];
  const source = await readRulesFile(file, read);
  const engines = [...(await loadPlugins(plugin)).engines.keys()];
  const { content, notices } = exportTables(source, format, { file, engines });
  return { files: [{ name: basename(out), content }], notices: [...read, ...notices] };
}
