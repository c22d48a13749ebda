// Makes tables and models, by the window's own jobs.
import { countOf, type Notice, ReckonError } from "../../../core/base";
import type { Table } from "../../../core/data";
import { figuresOf, formatFigure } from "../../../core/learning";
import { readsClock } from "../../../core/rules";
import { readRules, replayChoices } from "../../../core/usecases";
import { withLabelRoles } from "../../files/labelFile";
import { loadPlugins } from "../../files/loadPlugins";
import { readTable } from "../../files/readTable";
import { isSettled, renamesAmong } from "../../jobs/handlers/data/reloading";
import { score } from "../../jobs/handlers/networks/score";
import { trainRun } from "../../jobs/handlers/networks/training";
import { run } from "../../jobs/handlers/runs/run";
import { openShop, prepare } from "../../jobs/handlers/steps/making";
import type { Item } from "../../store/types";
import { rowsFrom, withoutIds } from "../fromStore";
import { contentFileOf, filesOf } from "../layout";
import { inputsOf, outputsOf } from "../lock";
import { modelText, reportText } from "../modelFiles";
import { needsOf, recipeOf } from "../needs";
import { type FolderModel, type FolderTable, itemIn, type Rows } from "../project";
import { rowsText } from "../rowsFile";
import { sourceHashes } from "../sourceFiles";
import type { Made, Site, Target } from "./target";

export function itemTarget(item: FolderTable | FolderModel, site: Site): Target {
  const { root, project } = site;
  const { file, rules } = item.kind === "table" ? item.spec : {};
  const isQuery = item.kind === "table" && item.sql !== undefined && !item.spec.steps;
  return {
    kind: item.kind,
    name: item.name,
    file: isQuery ? filesOf(item).sql : filesOf(item).spec,
    output: contentFileOf(item),
    needs: needsOf(item, project),
    inputs: async () => ({
      ...(await inputsOf(item, project, root)),
      ...(file !== undefined && (await sourceHashes(file, root))),
      ...(rules !== undefined && site.code),
    }),
    make: () => (item.kind === "table" ? makeTable(item, site) : makeModel(item, site)),
  };
}

interface MadeRows {
  rows: Rows;
  notices: Notice[];
}

async function makeTable(item: FolderTable, site: Site): Promise<Made> {
  const { file, rules, model } = item.spec;
  const make =
    file !== undefined
      ? readFile
      : rules !== undefined
        ? runRules
        : model !== undefined
          ? scoreRows
          : runSteps;
  const { rows, notices } = await make(item, site);
  await site.root.write(contentFileOf(item), rowsText(rows));
  item.rows = async () => rows;
  return { files: outputsOf(item), summary: countOf(rows.rowCount, "row"), notices };
}

/** Nobody is there to see that an edit no longer applies, so that is an error. */
function withEdits(made: Table, { spec: { edits = [], renames } }: FolderTable): Rows {
  const { table, lost } = replayChoices(made, edits);
  if (lost.length > 0) {
    throw new ReckonError(`An edit does not apply. ${lost[0]}`, {
      code: "choice-lost",
      hint: 'Change it, or take it out of "edits".',
    });
  }
  const { rowCount, columns, relation } = table;
  return { rowCount, columns, relation, renames: renames ?? renamesAmong(edits) };
}

async function readFile(item: FolderTable, { root }: Site): Promise<MadeRows> {
  const { file, read = {}, edits = [] } = item.spec;
  const path = await root.readable(file!);
  const { table, notices } = await readTable(path, await withLabelRoles(path, read));
  const rows = withEdits(table, item);
  return { rows, notices: notices.filter((each) => !isSettled(each, rows, edits)) };
}

async function runSteps(item: FolderTable, { project, loader, job }: Site): Promise<MadeRows> {
  const recipe = loader.withIds(recipeOf(item, project)!);
  const { table, notices } = await prepare(recipe, await openShop(job()));
  return { rows: withEdits(table, item), notices };
}

async function runRules({ spec }: FolderTable, site: Site): Promise<MadeRows> {
  const { project, loader, plugins, root } = site;
  const rules = itemIn(project, "ruleset", spec.rules)!;
  const setup = loader.setupOf(spec.run);
  if (setup.mode !== "table" || setup.table === null) {
    throw new ReckonError("Rules make a table by running over another.", {
      hint: 'Name that as "table" in "run".',
    });
  }
  const input = { item: loader.find(rules)!.id, text: rules.text, plugins, setup };
  const { fault, table, notices } = await run({ ...input, startedAt: Date.now() }, site.job());
  const inRules = (each: Notice): Notice => ({
    ...each,
    place: { ...each.place, file: each.place.file ?? root.pathOf(filesOf(rules).text) },
  });
  if (fault) throw ReckonError.from(inRules(fault));
  if (!table)
    throw new ReckonError(`The ruleset "${rules.name}" has no outputs to make a table of.`);
  const rows = await take(table.item, site);
  // Without the time, the same inputs give the same bytes, and what follows is not made again.
  const ruleset = readRules({ source: rules.text, plugins: await loadPlugins(plugins) });
  if (setup.now || !readsClock(ruleset)) rows.ran!.startedAt = 0;
  return { rows, notices: notices.map(inRules) };
}

async function scoreRows({ name, spec }: FolderTable, site: Site): Promise<MadeRows> {
  const { reasons, positive, outOfFold } = spec;
  const input = {
    model: site.loader.find({ kind: "model", name: spec.model! })!.version,
    table: site.loader.find({ kind: "table", name: spec.table! })!.version,
    ...{ name, reasons, positive, outOfFold },
  };
  let scored = await score(input, site.job());
  if (scored.needsFile !== undefined) {
    const file = site.root.has(scored.needsFile)
      ? await site.root.readable(scored.needsFile)
      : null;
    scored = await score({ ...input, file }, site.job());
  }
  return { rows: await take(scored.item!, site), notices: scored.notices };
}

/** A job's table goes, since the loader will give it its own name and record. */
async function take({ id, version }: Item, site: Site): Promise<Rows> {
  const { store } = site.job();
  const rows = await rowsFrom(store, version);
  await store.deleteItem(id);
  return rows;
}

async function makeModel(item: FolderModel, { root, loader, job }: Site): Promise<Made> {
  const [table, test] = [item.spec.table, item.spec.test].map((name) =>
    name === undefined ? undefined : loader.find({ kind: "table", name })!.version,
  );
  const input = { table: table!, test, settings: item.spec.settings ?? {} };
  const trained = withoutIds(await trainRun(job(), input));
  const files = filesOf(item);
  await root.write(files.model, modelText(trained));
  await root.write(files.report, reportText(trained));
  for (const kept of [files.data, files.test]) await root.remove(kept);
  Object.assign(item, { trained: async () => trained, kept: {} });
  const { metrics, notices } = trained.run!.report;
  const figure = metrics && figuresOf(metrics).at(0);
  const summary = figure ? `${figure.label} ${formatFigure(figure, metrics)}` : undefined;
  return { files: outputsOf(item), summary, notices };
}
