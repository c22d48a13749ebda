// Puts the items of a folder into a store, each after those that it refers to.
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { storedAgentSchema } from "../../core/agents";
import { notice, type Notice, ReckonError } from "../../core/base";
import { type Origin, type Recipe, tablesOf, withTables } from "../../core/data";
import type { DataVersion } from "../../core/learning";
import { newNetworkBody } from "../../core/spiking";
import type { RunSetup } from "../ipc/runSetupSchema";
import { packModel } from "../store/models";
import type { StoreClient } from "../store/protocol";
import type { Made } from "../store/recipeSchema";
import { renamesOf } from "../store/renamesSchema";
import { packTable } from "../store/tables";
import { type Content, type Item, type ItemKind, type Source, SUPERSEDED } from "../store/types";
import type { RunForm } from "./folderSchema";
import { withPath } from "./fromStore";
import { checked } from "./jsonText";
import { RECIPE } from "./lock";
import { needsOf, recipeOf } from "./needs";
import type {
  FolderItem,
  FolderModel,
  FolderProject,
  FolderTable,
  Lazy,
  Reference,
  Rows,
} from "./project";
import { isMade, itemIn, keyOf } from "./project";
import { toSetup, toStates, withIds } from "./states";

const NOTE = "From a folder";
const USED_BY_NODE: Record<string, ItemKind> = {
  source: "table",
  model: "model",
  ruleset: "ruleset",
};
const NODE_SPACING = 220;

/** Why the folder's rows or model, if it has any, are not what its recipe makes. */
export function notBuilt(item: FolderItem): Notice | undefined {
  const what = `The ${item.kind} "${item.name}" has not been built`;
  if ((item.kind === "table" && !item.rows) || (item.kind === "model" && !item.trained))
    return notice("not-built", `${what}.`);
  if (item.changed?.includes(RECIPE) && isMade(item))
    return notice("not-built", `${what} since its recipe changed.`);
}

/**
 * Fills a project with the folder at `path`, or with the items whose keys are in `only`. One that the
 * project has gets a new version. The notices say what a build would change.
 */
export async function intoStore(
  store: StoreClient,
  project: FolderProject,
  path: string,
  { only, onProgress }: { only?: ReadonlySet<string>; onProgress?(fraction: number): void } = {},
): Promise<Notice[]> {
  const loader = new Loader(store, project, path, { present: await store.listItems(), only });
  const wanted = project.items.filter((item) => only?.has(keyOf(item)) ?? true);
  for (const [at, item] of wanted.entries()) {
    onProgress?.(at / wanted.length);
    await loader.load(item);
  }
  const items = await store.listItems();
  const itemOf = (id: number | null): Item | undefined => items.find((item) => item.id === id);
  for (const item of wanted) {
    const id = loader.find(item)?.id;
    if (id === undefined) continue;
    const dropped = (await store.statesToCopy(id)).flatMap(([key]): [string, unknown][] =>
      key === "declared" ? [] : [[key, null]],
    );
    for (const [key, value] of new Map([...dropped, ...toStates(item, loader.find, itemOf)]))
      await store.replaceState(id, key, value);
  }
  const { query } = withIds(project.saved, loader.find);
  for (const [key, value] of Object.entries({ query, exports: project.exports }))
    if (value !== undefined) await store.setState(null, key, value);
  return wanted.flatMap((item) => notBuilt(item) ?? []);
}

export class Loader {
  readonly #items = new Map<string, Item | undefined>();
  readonly #present = new Map<string, Item>();
  /** The versions that the rows which models keep have become. */
  readonly #kept = new Map<Lazy<Rows>, Item>();

  constructor(
    private readonly store: StoreClient,
    private readonly project: FolderProject,
    private readonly path: string,
    /** Of the items that the store has, those outside `only` stand for the folder's. */
    private readonly update: { present: Item[]; only?: ReadonlySet<string> } = { present: [] },
  ) {
    for (const item of update.present) this.#present.set(keyOf(item), item);
  }

  /** Among those that are loaded. */
  readonly find = (used: Reference): Item | undefined =>
    this.#items.get(keyOf(used)) ?? this.#present.get(keyOf(used));

  /** Nothing for what is not there, not yet built, or made from itself. */
  async load(used: Reference): Promise<Item | undefined> {
    const [key, item] = [keyOf(used), itemIn(this.project, used.kind, used.name)];
    if (!item || this.#items.has(key) || this.update.only?.has(key) === false)
      return this.find(used);
    this.#items.set(key, undefined);
    const loaded = await this.#create(item);
    if (loaded) this.#items.set(key, loaded);
    else this.#items.delete(key);
    return loaded;
  }

  setupOf(form: RunForm = {}): RunSetup {
    return toSetup(form, this.find);
  }

  /** With the ids of tables that are loaded. No item has the id 0. */
  withIds(recipe: Recipe): Recipe {
    return withTables(recipe, (name) => this.find({ kind: "table", name: String(name) })?.id ?? 0);
  }

  async #create(item: FolderItem): Promise<Item | undefined> {
    const create = async (body: unknown): Promise<Item> => {
      const old = this.#present.get(keyOf(item));
      const before = old && (await this.store.readVersion(old.version));
      return isDeepStrictEqual(before?.body, body) ? old! : this.#put(item, { body, note: NOTE });
    };
    switch (item.kind) {
      case "table":
        return item.rows && this.#table(item, item.rows);
      case "model":
        return this.#model(item);
      case "ruleset":
        return create({ text: item.text });
      case "spiking": {
        const { memory, until, places = [] } = item.spec;
        if (memory) return create({ version: 1, type: "memory", stored: memory });
        return create({ ...newNetworkBody(item.text!, until), places });
      }
      case "agent": {
        const nodes = [];
        for (const [index, { name, uses, settings, at }] of item.spec.nodes.entries()) {
          const kind = USED_BY_NODE[settings.type];
          const used = uses === undefined ? undefined : await this.load({ kind, name: uses });
          if (uses !== undefined && !itemIn(this.project, kind, uses)) {
            throw new ReckonError(`The node "${name}" uses "${uses}", which the folder lacks.`, {
              file: item.name,
            });
          }
          const [x, y] = at ?? [index * NODE_SPACING, 0];
          const placed = withPath(settings, (file) => resolve(this.path, file));
          nodes.push({ name, settings: placed, item: used?.id ?? null, x, y });
        }
        const agent = { version: 1, nodes, links: item.spec.links };
        return create(checked(storedAgentSchema, agent, item.name));
      }
    }
  }

  /** One that has changed is there as it is now, and marked. */
  async #sourcesOf(item: FolderTable | FolderModel): Promise<Source[]> {
    const sources: Source[] = [];
    for (const need of needsOf(item, this.project)) {
      const version = (await this.load(need))?.version;
      const mark = item.changed?.includes(keyOf(need)) ? SUPERSEDED : "";
      if (version !== undefined) sources.push({ role: mark + need.role, version });
    }
    return sources;
  }

  async #table(item: FolderTable, read: Lazy<Rows>): Promise<Item> {
    const { store } = this;
    const sources = await this.#sourcesOf(item);
    const { ran, ...rows } = await read();
    const { file, read: options = {}, detected, edits: choices = [], edited = false } = item.spec;
    const { heading, rules, run, model, reasons, positive, outOfFold, keep = false } = item.spec;
    const marks: Record<string, unknown> = keep ? { keep } : {};
    const recipe = recipeOf(item, this.project);
    if (file !== undefined) {
      const path = resolve(this.path, file);
      const origin: Origin = { format: 1, path, options, detected, heading, choices, edited };
      marks.origin = origin;
    } else if (recipe) {
      const linked = this.withIds(recipe);
      const renames: Made["renames"] = [];
      for (const { id, kind, version } of await store.listItems())
        if (kind === "table" && tablesOf(linked).includes(id))
          renames.push([id, renamesOf((await store.readVersion(version)).body)]);
      const made: Made = { recipe: linked, renames, heading: heading ?? [], choices, edited };
      marks.made = made;
    } else if (rules !== undefined) {
      // A row can be debugged only with all that made it.
      const isRowByRow = ran?.isRowByRow === true && !item.changed?.length;
      const setup = this.setupOf(run);
      Object.assign(marks, { keep, ran: { setup, startedAt: ran?.startedAt ?? 0, isRowByRow } });
    } else if (model !== undefined) marks.scored = { reasons, positive, outOfFold };
    const content = { ...(await packTable(store, { ...rows, ...marks }, NOTE)), sources };

    const earlier = this.project.items.flatMap((each) =>
      each.kind === "model"
        ? [
            each.spec.table === item.name && each.kept.data,
            each.spec.test === item.name && each.kept.test,
          ]
        : [],
    );
    let created = this.#present.get(keyOf(item));
    for (const kept of earlier) if (kept) created = await this.#keep(kept, item.name, created);
    return this.#put(item, content, created);
  }

  #put(
    { kind, name }: Reference,
    content: Content,
    old = this.#present.get(keyOf({ kind, name })),
  ): Promise<Item> {
    const { store } = this;
    return old ? store.addVersion(old.id, content) : store.createItem(kind, name, content);
  }

  async #keep(rows: Lazy<Rows>, name: string, table?: Item): Promise<Item> {
    const { store } = this;
    const content = { ...(await packTable(store, await rows(), NOTE)), sources: [] };
    this.#kept.set(
      rows,
      await (table
        ? store.addVersion(table.id, content)
        : store.createItem("table", name, content)),
    );
    return this.#kept.get(rows)!;
  }

  async #model(item: FolderModel): Promise<Item | undefined> {
    const { store } = this;
    if (!item.trained) return undefined;
    const { run, ...trained } = await item.trained();
    if (!run) return this.#put(item, { ...(await packModel(store, trained, NOTE)), sources: [] });
    const marked = (await this.#sourcesOf(item)).filter(({ role }) => role.startsWith(SUPERSEDED));
    const sources: Source[] = [];
    const rowsFor = async (part: "data" | "test", then: DataVersion): Promise<DataVersion> => {
      const [role, name] = part === "data" ? ["rows", item.spec.table] : ["test", item.spec.test];
      const table = name === undefined ? undefined : this.find({ kind: "table", name });
      const kept = item.kept[part];
      if (kept && !this.#kept.has(kept)) {
        // At once, so that its name stays free. Out of sight, as after an emptied Trash.
        const { id } = await this.#keep(kept, then.name);
        await store.deleteItem(id);
        await store.emptyTrash([id]);
      }
      const changed = marked.find((source) => source.role === SUPERSEDED + role);
      const rows = kept ? this.#kept.get(kept) : changed ? undefined : table;
      if (rows ?? changed) sources.push(rows ? { role, version: rows.version } : changed!);
      // No version has the id 0, so rows that are lost are not taken for others.
      return { ...then, item: (rows ?? table)?.id ?? 0, version: rows?.version ?? 0 };
    };
    const data = await rowsFor("data", run.data);
    const test = run.test && (await rowsFor("test", run.test));
    const isKept = item.spec.keep && !run.edited && !run.continued && item.spec.table !== undefined;
    const linked = { ...run, data, test, keep: isKept || undefined };
    const content = await packModel(store, { ...trained, run: linked }, NOTE);
    return this.#put(item, { ...content, sources });
  }
}
