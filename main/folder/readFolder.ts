import type * as z from "zod";
import { parseExactJson, ReckonError } from "../../core/base";
import { casesFromJson, type TestCase } from "../../core/rules";
import { ITEM_KINDS, type ItemKind } from "../store/types";
import {
  agentSchema,
  manifestSchema,
  setupSchema,
  spikingSchema,
  tableSchema,
  trainingSchema,
} from "./folderSchema";
import { checked, parseJson } from "./jsonText";
import { builtRowsOf, ENDINGS, filesOf, FOLDERS, MANIFEST } from "./layout";
import { inputsOf, isFileKey, Lock, PLUGINS } from "./lock";
import { readTrained } from "./modelFiles";
import type { FolderItem, FolderProject, FolderTable, Lazy, Rows } from "./project";
import { isMade, keyOf } from "./project";
import { Root } from "./root";
import { readRows } from "./rowsFile";

/** The project in a folder, with what has `changed` for each table and model. It runs nothing. */
export async function readFolder(path: string): Promise<FolderProject> {
  const root = new Root(path);
  const project = await readProject(root);
  const lock = await Lock.read(root);
  for (const item of project.items) {
    if (item.kind !== "table" && item.kind !== "model") continue;
    const changed = lock.changedInputs(keyOf(item), await inputsOf(item, project, root));
    item.changed = changed.filter((key) => !isFileKey(key) && key !== PLUGINS);
  }
  return project;
}

export async function readManifest(root: Root): Promise<z.output<typeof manifestSchema>> {
  if (root.has(MANIFEST)) return readJson(root, MANIFEST, manifestSchema);
  throw new ReckonError(`This is no project's folder: it has no ${MANIFEST}.`, {
    file: root.path,
    code: "no-project-folder",
    hint: `Write a project as a folder from the window, or start with a ${MANIFEST} that holds {}.`,
  });
}

export async function readProject(root: Root): Promise<FolderProject> {
  const { exports, order = [], saved } = await readManifest(root);
  const items = new Map<string, FolderItem>();
  for (const kind of ITEM_KINDS) {
    for (const stem of await stemsIn(root, kind)) {
      const item = await readItem(root, kind, stem);
      if (items.has(keyOf(item))) {
        const file = root.pathOf(filesOf(item).spec);
        throw new ReckonError(`Another ${kind} is named "${item.name}" too.`, { file });
      }
      items.set(keyOf(item), item);
    }
  }
  const keys = [...new Set([...order, ...items.keys()])];
  return { items: keys.flatMap((key) => items.get(key) ?? []), exports, saved };
}

export async function stemsIn(root: Root, kind: ItemKind): Promise<string[]> {
  const stems = (await root.list(FOLDERS[kind])).flatMap((file) => {
    const ending = Object.values(ENDINGS[kind]).find((each) => file.endsWith(each));
    return ending && !file.startsWith(".") ? file.slice(0, -ending.length) : [];
  });
  return [...new Set(stems)];
}

async function readJson<Value>(root: Root, file: string, schema: z.ZodType<Value>): Promise<Value> {
  const path = root.pathOf(file);
  return checked(schema, root.has(file) ? parseJson(await root.text(file), path) : {}, path);
}

async function readItem(root: Root, kind: ItemKind, stem: string): Promise<FolderItem> {
  async function named<Spec extends { name?: string }>(
    schema: z.ZodType<Spec>,
  ): Promise<{ name: string; stem: string; spec: Omit<Spec, "name"> }> {
    const file = filesOf({ kind, stem }).spec;
    const { name = stem.normalize("NFC"), ...spec } = await readJson(root, file, schema);
    return { name, stem, spec };
  }
  const textIn = async (file: string): Promise<string | undefined> =>
    root.has(file) ? root.text(file) : undefined;
  const rowsIn = (file: string): Lazy<Rows> | undefined =>
    root.has(file) ? async () => readRows(await root.readable(file)) : undefined;

  switch (kind) {
    case "table": {
      const files = filesOf({ kind, stem });
      const item = { kind, ...(await named(tableSchema)), sql: await textIn(files.sql) };
      checkRecipe(item, root.pathOf(files.spec));
      const [kept, built] = [rowsIn(files.rows), rowsIn(builtRowsOf(item))];
      return { ...item, rows: isMade(item) ? built : (kept ?? built) };
    }
    case "model": {
      const { model, report, data, test } = filesOf({ kind, stem });
      const read = async (): ReturnType<typeof readTrained> =>
        readTrained(
          await root.readable(model),
          root.has(report) ? await root.readable(report) : undefined,
        );
      return {
        kind,
        ...(await named(trainingSchema)),
        trained: root.has(model) ? read : undefined,
        kept: { data: rowsIn(data), test: rowsIn(test) },
      };
    }
    case "ruleset": {
      const { text, cases } = filesOf({ kind, stem });
      return {
        kind,
        ...(await named(setupSchema)),
        text: await root.text(text),
        cases: parseCases((await textIn(cases)) ?? "[]", root.pathOf(cases)),
      };
    }
    case "spiking": {
      const item = { kind, ...(await named(spikingSchema)) };
      return item.spec.memory ? item : { ...item, text: await root.text(filesOf(item).text) };
    }
    case "agent":
      return { kind, ...(await named(agentSchema)) };
  }
}

/** The fields that mean something beside each way of making a table. */
const FIELDS = {
  file: ["read", "detected", "edits", "heading", "edited"],
  from: ["steps", "edits", "heading", "edited"],
  sql: ["names", "steps", "edits", "heading", "edited"],
  rules: ["run"],
  model: ["table", "reasons", "positive", "outOfFold"],
  sources: [],
};

function checkRecipe({ spec, sql }: FolderTable, file: string): void {
  const given = Object.keys({ ...spec, ...(sql !== undefined && { sql }) });
  const word = (way: string): string => (way === "sql" ? "a query" : `"${way}"`);
  const ways = Object.entries<string[]>(FIELDS);
  const [way, other] = ways.filter(([name]) => given.includes(name));
  if (other)
    throw new ReckonError(`A table cannot have both ${word(way[0])} and ${word(other[0])}.`, {
      file,
    });
  for (const field of given) {
    const owners = ways.filter(([, fields]) => fields.includes(field));
    if (owners.length === 0 || owners.includes(way)) continue;
    const names = owners.map(([name]) => word(name)).join(" or ");
    throw new ReckonError(`"${field}" goes only with ${names}.`, { file });
  }
  if (spec.model !== undefined && spec.table === undefined)
    throw new ReckonError('"model" needs the "table" that it scores.', { file });
}

/** A case may still expect nothing, which only its test refuses. */
function parseCases(text: string, file: string): TestCase[] {
  const list = parseJson(text, file, parseExactJson) as { expect?: unknown }[];
  if (!Array.isArray(list)) throw new ReckonError("This is not a list of cases.", { file });
  const isDraft = (row: number): boolean => JSON.stringify(list[row]?.expect) === "{}";
  const cases = casesFromJson(
    list.map((each, row) => (isDraft(row) ? { ...each, expect: { fired: [] } } : each)),
    file,
  );
  return list.map((_, row) => ({ ...cases.at(row), ...(isDraft(row) && { expect: {} }) }));
}
