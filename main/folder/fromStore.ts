// A stored project as its folder would have it.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { type StoredAgent, storedAgentSchema } from "../../core/agents";
import { placed } from "../../core/base";
import { bindQuery, offerTables, withTables } from "../../core/data";
import type { DataVersion } from "../../core/learning";
import { parseSpikingBody } from "../../core/spiking";
import { isWithin } from "../files/agents/confine";
import { withLabelRoles } from "../files/labelFile";
import { ranOf } from "../ipc/resultSchema";
import { originOf } from "../jobs/handlers/data/openTables";
import { renamesAmong } from "../jobs/handlers/data/reloading";
import { type Context, followRecipe, openShop } from "../jobs/handlers/steps/making";
import { readRulesetText } from "../store/lookup";
import { loadRun, loadStoredModel } from "../store/models";
import type { StoreClient } from "../store/protocol";
import { madeOf } from "../store/recipeSchema";
import { renameSettings, renamesOf } from "../store/renamesSchema";
import { damagedItem } from "../store/storeError";
import { loadTable } from "../store/tables";
import { type Item, type SourceInfo, SUPERSEDED } from "../store/types";
import { exportsSchema, scoringSchema } from "./folderSchema";
import { claimStem, DATA, folded } from "./layout";
import type { FolderItem, FolderModel, FolderProject, FolderTable, Rows, Trained } from "./project";
import { keyOf, tidy } from "./project";
import { partnerOf } from "./sourceFiles";
import { fromStates, toForm } from "./states";

interface Scene {
  context: Context;
  store: StoreClient;
  items: Item[];
  itemOf(id: number | null): Item | undefined;
  /** A source file's path in the folder, and whether it will be there. */
  place(path: string): { file: string; isThere: boolean; isCopy: boolean };
}

/** The source files that the project names, which the window has to be allowed before it copies them. */
export async function sourceFilesIn(store: StoreClient): Promise<string[]> {
  const paths = new Set<string>();
  for (const { kind, version } of await store.listItems()) {
    const origin = kind === "table" && originOf((await store.readVersion(version)).body);
    if (origin) paths.add(origin.path);
  }
  return [...paths];
}

/**
 * For the folder at `path`. Of the source files outside it, those that are `copied` get a place in
 * it. A table whose file is not, or is gone, keeps its rows.
 */
export async function fromStore(
  context: Context,
  path: string,
  copied: readonly string[],
): Promise<FolderProject> {
  const { store } = context;
  const items = await store.listItems();
  const folder = resolve(path);
  const inFolder = (file: string): string => relative(folder, file).split(sep).join("/");
  const sources = await sourceFilesIn(store);
  const taken = new Set(
    sources.flatMap((file) =>
      isWithin(resolve(folder, DATA), file) ? folded(basename(file)) : [],
    ),
  );
  const copies = new Map<string, string>();
  const places = new Map<string, ReturnType<Scene["place"]>>();
  for (const source of sources) {
    const isFile = statSync(source, { throwIfNoEntry: false })?.isFile() === true;
    if (isWithin(folder, source)) {
      const isThere = isFile && isWithin(realpathSync(folder), realpathSync(source));
      places.set(source, { file: inFolder(source), isThere, isCopy: false });
      continue;
    }
    const [, name, ending] = /([^\\/]*?)((?:\.[a-z\d]{1,8})?(?:\.gz)?)$/i.exec(source)!;
    const stem = `${DATA}/${claimStem(name, taken, ending)}`;
    const file = stem + ending;
    const isCopy = isFile && copied.includes(source);
    if (isCopy) copies.set(file, source);
    const partner = isCopy && /^\.(dat|dfn)/i.test(ending) ? partnerOf(source) : undefined;
    if (partner) copies.set(stem + basename(partner).slice(name.length), partner);
    // An earlier copy serves once the original is gone.
    const isThere = isCopy || (copied.includes(source) && existsSync(resolve(folder, file)));
    places.set(source, { file, isThere, isCopy });
  }
  const itemOf: Scene["itemOf"] = (id) => items.find((item) => item.id === id);
  const scene: Scene = { context, store, items, itemOf, place: (file) => places.get(file)! };

  async function convert(item: Item): Promise<FolderItem> {
    const { id, kind, name, version } = item;
    const text = kind === "ruleset" ? await readRulesetText(store, version) : undefined;
    const states = await store.statesToCopy(id);
    states.push(["runResult", await store.getState(id, "runResult")]);
    const { run, saved, table, cases } = fromStates(states, id, itemOf, text);
    if (kind === "ruleset")
      return { kind, name, spec: tidy({ run, cases: table, saved }), text: text!, cases };
    if (kind === "table" || kind === "model") {
      const made = await (kind === "table" ? tableFrom : modelFrom)(item, scene);
      return Object.assign(made, { spec: { ...made.spec, ...tidy({ saved }) } });
    }
    const { body } = await store.readVersion(version);
    if (kind === "spiking") {
      const stored = parseSpikingBody(body);
      if (stored.type === "memory")
        return { kind, name, spec: tidy({ memory: stored.stored, saved }) };
      const { until, places, text } = stored;
      return { kind, name, spec: tidy({ until, places, saved }), text };
    }
    const agent = storedAgentSchema.safeParse(body).data;
    if (!agent) throw damagedItem();
    const nodes = agent.nodes.map(({ name, settings, item, x, y }) => ({
      name,
      uses: itemOf(item)?.name,
      settings: withPath(settings, (file) => (isAbsolute(file) ? inFolder(file) : file)),
      at: [x, y] as [number, number],
    }));
    return { kind, name, spec: { nodes, links: agent.links, ...tidy({ saved }) } };
  }

  const converted: FolderItem[] = [];
  for (const item of items) {
    const fail = (error: unknown): never => {
      throw placed(error, { file: item.name });
    };
    converted.push(await convert(item).catch(fail));
  }
  return {
    items: converted,
    exports: exportsSchema.safeParse(await store.getState(null, "exports")).data,
    saved: tidy({ query: (await store.getState(null, "query")) ?? undefined }),
    copies,
  };
}

type Settings = StoredAgent["nodes"][number]["settings"];

/** Only sources and outputs of a stored agent name files. */
export function withPath(settings: Settings, change: (file: string) => string): Settings {
  const hasFile = settings.type === "source" || settings.type === "output";
  return hasFile && settings.file ? { ...settings, file: change(settings.file) } : settings;
}

export async function rowsFrom(store: StoreClient, version: number): Promise<Rows> {
  const table = await loadTable(store, version);
  const { rowCount, columns, relation } = table;
  const past = ranOf(table);
  const ran = past && { startedAt: past.startedAt, isRowByRow: past.isRowByRow };
  return { rowCount, columns, ...tidy({ relation, renames: renamesOf(table), ran }) };
}

/** Ids mean nothing outside their project. */
export function withoutIds({ model, run, evaluation }: Trained): Trained {
  const bare = (table: DataVersion): DataVersion => ({ item: 0, version: 0, name: table.name });
  return {
    model,
    run: run && { ...run, data: bare(run.data), test: run.test && bare(run.test) },
    evaluation,
  };
}

const roleOf = ({ role }: SourceInfo): string =>
  role.startsWith(SUPERSEDED) ? role.slice(SUPERSEDED.length) : role;

const changedAmong = (sources: SourceInfo[]): string[] =>
  sources.flatMap(({ status, item }) => (status === "changed" ? keyOf(item) : []));

/** Beside a table's columns, until it is edited. `keep` is what its folder said. */
const marksSchema = z.object({ keep: z.boolean().optional(), scored: scoringSchema.optional() });

async function tableFrom({ name, version }: Item, scene: Scene): Promise<FolderTable> {
  const { store, itemOf } = scene;
  const { body, parent, ...stored } = await store.readVersion(version);
  const sources = await store.describeSources(stored.sources);
  const live = sources.filter(({ status }) => status !== "deleted");
  const named = (role: string): string | undefined =>
    live.find((source) => roleOf(source) === role)?.item.name;
  const { keep, scored } = marksSchema.safeParse(body).data ?? {};
  const [origin, made, ran] = [originOf(body), madeOf(body), ranOf(body)];
  let spec: FolderTable["spec"];
  let sql: string | undefined;
  let mustKeep = keep === true || live.length < stored.sources.length;
  if (origin) {
    const { file, isThere, isCopy } = scene.place(origin.path);
    // The file of labels beside it stays behind.
    const read = isCopy ? await withLabelRoles(origin.path, origin.options) : origin.options;
    spec = { file, read, detected: origin.detected };
    mustKeep ||= !isThere;
  } else if (made) {
    const nameOf = (id: unknown): string => {
      const found = itemOf(Number(id));
      mustKeep ||= !found;
      return found?.name ?? "(deleted)";
    };
    const recipe = await followRecipe(made, await openShop(scene.context));
    const { start, steps } = withTables(recipe, nameOf);
    spec = { steps };
    if ("sql" in start) {
      const tables = scene.items.filter(({ kind }) => kind === "table");
      const offered = offerTables(tables.map(({ name }) => ({ name, table: name })));
      const names = start.names.map((each) => ({ ...tidy(each), table: String(each.table) }));
      sql = start.sql;
      if (!isDeepStrictEqual(names, bindQuery(sql, offered).names)) spec.names = names;
    } else spec.from = String(start.table);
  } else if (ran && named("rules") !== undefined) {
    spec = { rules: named("rules"), run: toForm(ran.setup, itemOf) };
    // An edit keeps the run of the version before it.
    const before = parent && (await store.readVersion(parent).catch(() => undefined));
    const isEdited = !ran.isRowByRow || (before && ranOf(before.body)?.startedAt === ran.startedAt);
    mustKeep ||= keep ?? Boolean(isEdited);
  } else if (scored && named("model") !== undefined && named("rows") !== undefined) {
    spec = { model: named("model"), table: named("rows"), ...scored };
  } else {
    spec = {
      sources: live.map((each) => ({
        role: roleOf(each),
        kind: each.item.kind,
        name: each.item.name,
      })),
    };
    mustKeep = false;
  }
  const { choices: edits = [], heading, edited } = origin ?? made ?? {};
  const renames = renamesOf(body);
  spec = tidy({
    ...spec,
    edits,
    heading,
    keep: mustKeep || undefined,
    edited: edited || undefined,
  });
  if ((origin ?? made) && !isDeepStrictEqual(renames, renamesAmong(edits))) spec.renames = renames;
  const rows = (): Promise<Rows> => rowsFrom(store, version);
  return { kind: "table", name, spec, sql, rows, changed: changedAmong(sources) };
}

async function modelFrom({ name, version }: Item, { store }: Scene): Promise<FolderModel> {
  const trained = async (): Promise<Trained> => withoutIds(await loadStoredModel(store, version));
  const item: FolderModel = { kind: "model", name, spec: {}, trained, kept: {} };
  const run = await loadRun(store, version);
  if (!run) return item;
  const sources = await store.describeSources((await store.readVersion(version)).sources);
  let { settings } = run;
  // Its table is only a part of what such a model learnt from.
  const isOfSample = (await trained()).model.training?.data.isSample === true;
  let keep = isOfSample || run.edited || run.continued || Reflect.get(run, "keep") === true;
  for (const [part, role, field] of [
    ["data", "rows", "table"],
    ["test", "test", "test"],
  ] as const) {
    if (!run[part]) continue;
    const source = sources.find((each) => roleOf(each) === role);
    // A sent copy has only the table's id.
    const table =
      source?.item ?? (await store.listItems()).find(({ id }) => id === run[part]!.item);
    const isGone = !table || source?.status === "deleted";
    keep ||= isGone;
    if (!isGone) item.spec[field] = table.name;
    if (!isGone && source?.status !== "current")
      item.changed = [...(item.changed ?? []), keyOf(table)];
    if (source?.role !== role || source.status === "current") continue;
    item.kept[part] = () => rowsFrom(store, source.version);
    if (part === "data" && !isGone)
      settings = renameSettings(
        settings,
        await store.renamesBetween(source.version, table.version),
      );
  }
  item.spec = tidy({ ...item.spec, settings, keep: keep || undefined });
  return item;
}
