import { exportRules } from "../../../core/usecases/exportRules";
import { writeWhole } from "../../files/writeWhole";
import { loadSetup } from "./runOptions";

interface Sources {
  models?: [name: string, path: string][];
  tables?: [name: string, path: string][];
  plugins?: string[];
}

export async function exportRulesFile(
  rulesPath: string,
  outPath: string,
  { models, tables, plugins }: Sources = {},
): Promise<{ warnings: string[] }> {
  const warnings: string[] = [];
  const flags = { model: models, table: tables, plugin: plugins };
  const exported = exportRules(await loadSetup(rulesPath, flags, warnings));
  await writeWhole(outPath, exported.module);
  return { warnings: [...warnings, ...exported.warnings] };
}
