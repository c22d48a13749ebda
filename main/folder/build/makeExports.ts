// The files that `exports` in reckon.json asks for.
import { checkChoice, type Notice } from "../../../core/base";
import { contentOf, filesFor } from "../../../core/data";
import {
  exportModel,
  exportRules,
  exportTables,
  reportModel,
  reportRules,
} from "../../../core/usecases";
import { version } from "../../../package.json";
import { writeTable } from "../../files/writeTable";
import { loadRules } from "../../jobs/handlers/runs/loadRequest";
import { loadStoredModel } from "../../store/models";
import { loadTable } from "../../store/tables";
import type { Export } from "../folderSchema";
import { EXPORTS, filesOf, MANIFEST } from "../layout";
import { hashesOf, RECIPE } from "../lock";
import { namedBy } from "../needs";
import { itemIn, type Reference } from "../project";
import { type Content, hashOf } from "../root";
import type { Made, Site, Target } from "./target";

export function exportTarget(wanted: Export, site: Site): Target {
  const { project, root } = site;
  const kind = wanted.table ? "table" : wanted.model ? "model" : "ruleset";
  const subject: Reference = { kind, name: (wanted.table ?? wanted.model ?? wanted.rules)! };
  const rules = itemIn(project, "ruleset", wanted.rules);
  const needs = [subject, ...(rules ? namedBy(rules, project) : [])];
  return {
    kind: "export",
    name: wanted.out,
    file: rules ? filesOf(rules).text : MANIFEST,
    output: `${EXPORTS}/${wanted.out}`,
    needs,
    inputs: async () => ({
      [RECIPE]: await hashOf(JSON.stringify(wanted)),
      ...(await hashesOf(needs, project, root)),
      ...(rules && site.code),
      reckon: version,
    }),
    make: () => write(wanted, subject, site),
  };
}

async function write(wanted: Export, subject: Reference, site: Site): Promise<Made> {
  const { root } = site;
  const stored = site.loader.find(subject)!.version;
  if (subject.kind === "table") {
    const rows = contentOf(await loadTable(site.job().store, stored));
    const files = (await filesFor(wanted.out, rows, {})).map(([name]) => `${EXPORTS}/${name}`);
    for (const file of files) await root.writable(file);
    await writeTable(root.pathOf(`${EXPORTS}/${wanted.out}`), rows);
    return { files, notices: [] };
  }
  const { files, notices } = await exported(wanted, subject, stored, site);
  for (const { name, content } of files) await root.write(`${EXPORTS}/${name}`, content);
  return { files: files.map(({ name }) => `${EXPORTS}/${name}`), notices };
}

async function exported(
  { out, format = /[^.]*$/.exec(out)![0].toLowerCase().replace("mjs", "js") }: Export,
  { kind, name }: Reference,
  stored: number,
  { job, project, plugins }: Site,
): Promise<{ files: { name: string; content: Content }[]; notices: Notice[] }> {
  const { store } = job();
  const one = (content: Content, notices: Notice[]) => ({
    files: [{ name: out, content }],
    notices,
  });
  if (kind === "model") {
    checkChoice(format, ["js", "onnx", "html"], "format");
    const trained = await loadStoredModel(store, stored);
    if (format !== "html") return exportModel(trained.model, format as "js", out);
    const { page } = await reportModel({ name, ...trained });
    return one(page, []);
  }
  const { text } = itemIn(project, "ruleset", name)!;
  const { rules } = await loadRules(store, { text, plugins });
  checkChoice(format, ["js", "html", "xlsx", "csv", "dmn"], "format");
  if (format === "js") return one(exportRules(rules).module, []);
  if (format === "html") return one(reportRules(rules).page, []);
  const { content, notices } = exportTables(text, format as "csv", {});
  return one(content, notices);
}
