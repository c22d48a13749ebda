import * as z from "zod";
import { fileName, type Notice, ReckonError } from "../../../core/base";
import { needsHistory, rawColumnsOf } from "../../../core/data";
import { columnOf, scoreNames } from "../../../core/learning";
import type { Environment, IndexedReview } from "../../../core/rules";
import {
  analyser,
  describeAt,
  digestOf,
  formatRules,
  gridsOf,
  renameAt,
  resourcesOf,
  sheetsIn,
} from "../../../core/rules";
import {
  exportTables,
  fillFromTable,
  importRules,
  startRulesFor,
  takeBack,
} from "../../../core/usecases";
import { readRulesFile } from "../../files/readRulesFile";
import { writeWhole } from "../../files/writeWhole";
import type { rulesetCalls } from "../../ipc/calls/rulesets";
import { namesInRules, renamesAround } from "../../store/modelNames";
import { loadModel, modelFor } from "../../store/models";
import type { StoreClient } from "../../store/protocol";
import { followColumns, renamesOf } from "../../store/renamesSchema";
import { loadTable } from "../../store/tables";
import type { Item } from "../../store/types";
import type { Handlers, JobContext } from "../context";

const tableHead = z
  .object({ columns: z.array(z.object({ name: z.string() })) })
  .catch({ columns: [] });

export const rulesetHandlers: Handlers<typeof rulesetCalls> = {
  async "rulesets.review"(input, context) {
    const digest = await withAnalysis(input, context, digestOf);
    return {
      ...digest,
      ruleset: { ...digest.ruleset, source: "" },
      outline: JSON.stringify(digest.outline),
    };
  },
  "rulesets.describe": (input, context) =>
    withAnalysis(input, context, (analysis) => describeAt(analysis, input.offset)),
  "rulesets.rename": (input, context) =>
    withAnalysis(input, context, (analysis) => renameAt(analysis, input.offset, input.name)),
  "rulesets.format": ({ text, form, file }) => formatRules(text, form, file),
  "rulesets.holdsTables": ({ path }) =>
    readRulesFile(path).then(
      (source) => sheetsIn(source) !== undefined,
      (error: unknown) => error instanceof ReckonError && error.code === "unsaved-formula",
    ),
  async "rulesets.read"({ path }) {
    const notices: Notice[] = [];
    return { ...importRules(await readRulesFile(path, notices), fileName(path)), notices };
  },
  "rulesets.takeBack": async ({ text, path }) =>
    takeBack(text, await readRulesFile(path), fileName(path)),
  async "rulesets.exportTables"({ text, engines, format, path }) {
    const { content, notices } = exportTables(text, format, { engines });
    await writeWhole(path, content);
    return notices;
  },
  async "rulesets.modelsFor"({ table }, { store }) {
    const { body } = await store.readVersion(table);
    const names = new Set(tableHead.parse(body).columns.map(({ name }) => name));
    const items = (await store.listItems()).filter(({ kind }) => kind === "model");
    const { models } = await describeItems(store, items);
    return items.filter(({ name }) => {
      const needed = models?.get(name)?.columns ?? [];
      const now = followColumns(needed, [...names], renamesOf(body));
      return needed.length > 0 && needed.every((column) => names.has(now(column)));
    });
  },
  async "rulesets.startFor"({ name, table, model }, { store }) {
    const rows = await loadTable(store, table);
    const used = model && {
      name: model.name,
      model: modelFor(await loadModel(store, model.version), rows),
    };
    return startRulesFor(name, rows, used);
  },
  async "rulesets.fill"(input, context) {
    const grid = gridsOf(input.text).find(({ name }) => name === input.grid);
    if (!grid) throw new ReckonError(`The ruleset no longer has a table ${input.grid}.`);
    return fillFromTable(grid, await loadTable(context.store, input.table), input);
  },
};

const analyse = analyser();

/** An analysis lasts only until the next, so it is used at once. */
async function withAnalysis<Result>(
  { text, engines }: { text: string; engines: string[] },
  context: JobContext,
  use: (analysis: IndexedReview) => Result,
): Promise<Result> {
  const items = (await context.store.listItems()).filter(
    ({ kind }) => kind === "model" || kind === "table",
  );
  const key = JSON.stringify([engines, items.map(({ name, version }) => [name, version])]);
  const around = await context.remember("rulesets.environment", key, () =>
    describeItems(context.store, items),
  );
  const { ruleset } = analyse(text, { ...around, engines });
  const models = new Map(around.models);
  for (const name of resourcesOf(ruleset, "model").names.keys()) {
    const item = items.find((each) => each.kind === "model" && each.name === name);
    const model = models.get(name);
    if (!item || !model?.columns?.length) continue;
    const paths = await renamesAround(context.store, item.version);
    models.set(name, {
      ...model,
      columns: model.columns.map(namesInRules(model.columns, paths, ruleset)),
    });
  }
  return use(analyse(text, { ...around, models, engines }));
}

async function describeItems(store: StoreClient, items: readonly Item[]): Promise<Environment> {
  const models = new Map<string, { columns: string[]; classes?: string[] }>();
  const tables = new Map<string, { columns: string[] }>();
  for (const { kind, name, version } of items) {
    if (kind === "table") {
      const { columns } = tableHead.parse((await store.readVersion(version)).body);
      tables.set(name, { columns: columns.map((column) => column.name) });
    } else {
      // A damaged model is for its own tab to report, and must not stop the editor.
      const model = await loadModel(store, version).catch(() => undefined);
      const read = rawColumnsOf(model?.inputs.map(columnOf) ?? [], needsHistory);
      models.set(name, {
        columns: read.map((column) => column.name),
        classes: model && scoreNames(model.output),
      });
    }
  }
  return { models, tables };
}
