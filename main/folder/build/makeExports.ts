// The files that `exports` in reckon.json asks for.
import { checkChoice, type Notice, ReckonError, toNotice } from "../../../core/base";
import { contentOf, filesFor } from "../../../core/data";
import type { ExportFormat, TableFormat } from "../../../core/usecases";
import { EXPORT_FORMATS, exportDecision, exportFormatOf } from "../../../core/usecases";
import { exportTables, reportModel, reportRules } from "../../../core/usecases";
import { version } from "../../../package.json";
import { writeTable } from "../../files/writeTable";
import { loadExported } from "../../jobs/handlers/exports";
import { loadRules } from "../../jobs/handlers/runs/loadRequest";
import { loadStoredModel } from "../../store/models";
import { loadTable } from "../../store/tables";
import { z3 } from "../../z3/solver";
import type { Export } from "../folderSchema";
import { EXPORTS, filesOf, MANIFEST } from "../layout";
import { hashesOf, RECIPE } from "../lock";
import { factsOf, namedBy } from "../needs";
import { type FolderRuleset, itemIn, type Reference } from "../project";
import { type Content, hashOf } from "../root";
import type { Made, Site, Target } from "./target";

const TABLE_FORMATS = ["xlsx", "csv", "dmn"];

export function exportTarget(wanted: Export, site: Site): Target {
  const { project, root } = site;
  const { check, out } = wanted;
  const kind = wanted.table ? "table" : wanted.model ? "model" : "ruleset";
  const subject: Reference = { kind, name: (wanted.table ?? wanted.model ?? wanted.rules)! };
  const rules = itemIn(project, "ruleset", wanted.rules);
  const { facts, seed, maxSteps } = (check && rules?.spec.run) || {};
  const needs: Reference[] = [
    subject,
    ...(rules ? namedBy(rules, project) : []),
    ...factsOf({ facts }),
    ...(typeof check === "string" ? [{ kind: "table", name: check } as const] : []),
  ];
  return {
    kind: "export",
    name: out,
    file: MANIFEST,
    output: `${EXPORTS}/${out}`,
    needs,
    inputs: async () => ({
      [RECIPE]: await hashOf(JSON.stringify([wanted, facts, seed, maxSteps])),
      ...(await hashesOf(needs, project, root)),
      ...(rules && site.code),
      reckon: version,
    }),
    async make() {
      const stored = site.loader.find(subject)!.version;
      if (kind === "table") return writeRows(wanted, stored, site);
      const inRules = (each: Notice): Notice =>
        rules && each.place.line
          ? {
              ...each,
              place: { ...each.place, file: each.place.file ?? root.pathOf(filesOf(rules).text) },
            }
          : each;
      const { files, notices } = await exported(wanted, rules ?? stored, site).catch(
        (error: unknown) => {
          throw error instanceof ReckonError ? ReckonError.from(inRules(toNotice(error))) : error;
        },
      );
      for (const { name, content } of files) await root.write(`${EXPORTS}/${name}`, content);
      return {
        files: files.map(({ name }) => `${EXPORTS}/${name}`),
        notices: notices.map(inRules),
      };
    },
  };
}

function refuseOptions(wanted: Export, ...further: (keyof Export)[]): void {
  const names = ["dialect", "from", "prefix", "check", ...further] as const;
  const given = names.find((name) => wanted[name] !== undefined);
  if (given) throw new ReckonError(`"${given}" does not go with the export of ${wanted.out}.`);
}

async function writeRows(wanted: Export, stored: number, { root, job }: Site): Promise<Made> {
  refuseOptions(wanted, "format");
  const rows = contentOf(await loadTable(job().store, stored));
  const files = (await filesFor(wanted.out, rows, {})).map(([name]) => `${EXPORTS}/${name}`);
  for (const file of files) await root.writable(file);
  await writeTable(root.pathOf(`${EXPORTS}/${wanted.out}`), rows);
  return { files, notices: [] };
}

/** `subject` is a ruleset, or the version of a model. */
async function exported(
  wanted: Export,
  subject: FolderRuleset | number,
  { job, loader, plugins }: Site,
): Promise<{ files: { name: string; content: Content }[]; notices: Notice[] }> {
  const { out, dialect, from, prefix, check } = wanted;
  const { format = exportFormatOf(out) ?? out.replace(/.*\./, "").toLowerCase() } = wanted;
  const isModel = typeof subject === "number";
  checkChoice(format, [...EXPORT_FORMATS, "html", ...(isModel ? [] : TABLE_FORMATS)], "format");
  const context = job();
  const { store, signal } = context;
  if (EXPORT_FORMATS.includes(format as ExportFormat)) {
    const table =
      typeof check === "string" ? loader.find({ kind: "table", name: check })!.id : null;
    const asInWindow = isModel
      ? { model: subject }
      : { text: subject.text, plugins, setup: loader.setupOf(subject.spec.run) };
    return exportDecision(
      await loadExported(context, asInWindow, check ? { table } : undefined),
      { format: format as ExportFormat, fileName: out, dialect, from, prefix, check: !!check },
      { solver: z3, signal },
    );
  }
  refuseOptions(wanted);
  if (isModel) {
    const { page } = await reportModel({
      name: wanted.model!,
      ...(await loadStoredModel(store, subject)),
    });
    return { files: [{ name: out, content: page }], notices: [] }; // its training has given them
  }
  const { text } = subject;
  const { rules } = await loadRules(store, { text, plugins });
  const engines = [...(rules.plugins?.engines?.keys() ?? [])];
  const { content, notices } =
    format === "html"
      ? { content: reportRules(rules).page, notices: [] }
      : exportTables(text, format as TableFormat, { engines });
  return { files: [{ name: out, content }], notices };
}
