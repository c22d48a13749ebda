// Turns what the window knows of a run into what the use cases take.
import { placed, ReckonError } from "../../../../core/base";
import type { Table } from "../../../../core/data";
import type { Ruleset, RunNotice } from "../../../../core/rules";
import { askFrom, machineClock, resourcesOf, typedInputs } from "../../../../core/rules";
import { readRules, type RulesSetup, type RunRequest } from "../../../../core/usecases";
import { readyModel } from "../../../../core/learning";
import { loadPlugins } from "../../../files/loadPlugins";
import { givenInputs, type RunSetup } from "../../../ipc/runSetupSchema";
import { itemNamed } from "../../../store/lookup";
import { loadModelFor } from "../../../store/modelNames";
import type { StoreClient } from "../../../store/protocol";
import { loadTable, withFormerColumns } from "../../../store/tables";
import type { Item, Source } from "../../../store/types";

interface RulesInput {
  text: string;
  plugins: string[];
  /** The sources of an earlier run, to be used in place of what the project holds now. */
  pinned?: Source[];
}

/** The project's models or tables that a ruleset may ask for. */
export async function itemsUsed(
  store: StoreClient,
  ruleset: Ruleset,
  kind: "model" | "table",
): Promise<Item[]> {
  const { names, isComputed } = resourcesOf(ruleset, kind);
  const named = [...names].map(([name, line]) =>
    itemNamed(store, kind, name).catch((error: unknown) => {
      throw placed(error, { line });
    }),
  );
  const items = await Promise.all(named);
  return isComputed ? (await store.listItems()).filter((item) => item.kind === kind) : items;
}

/** The versions of those, each under the role "KIND NAME". */
async function resourcesFor(
  store: StoreClient,
  ruleset: Ruleset,
  kind: "model" | "table",
  pinned: Source[],
): Promise<Source[]> {
  const { names, isComputed } = resourcesOf(ruleset, kind);
  const earlier = pinned.filter(({ role }) => role.startsWith(`${kind} `));
  const isPinned = (name: string): boolean =>
    earlier.some(({ role }) => role === `${kind} ${name}`);
  if ([...names.keys()].every(isPinned) && (earlier.length > 0 || !isComputed)) return earlier;
  const items = (await itemsUsed(store, ruleset, kind)).filter(({ name }) => !isPinned(name));
  return [...earlier, ...items.map(({ name, version }) => ({ role: `${kind} ${name}`, version }))];
}

/** A ruleset with the plug-ins, and the project's models and tables, that it needs. */
export async function loadRules(
  store: StoreClient,
  { text, plugins, pinned = [] }: RulesInput,
  warnings?: RunNotice[],
): Promise<{ rules: RulesSetup; ruleset: Ruleset; sources: Source[] }> {
  const bare = { source: text, plugins: await loadPlugins(plugins) };
  const ruleset = readRules(bare, warnings);
  const sources: Source[] = [];
  async function load<Value>(
    kind: "model" | "table",
    read: (store: StoreClient, version: number) => Promise<Value>,
  ): Promise<Map<string, Value>> {
    const values = new Map<string, Value>();
    for (const source of await resourcesFor(store, ruleset, kind, pinned)) {
      values.set(source.role.slice(kind.length + 1), await read(store, source.version));
      sources.push(source);
    }
    return values;
  }
  const models = await load("model", async (...where) =>
    readyModel(await loadModelFor(...where, ruleset)),
  );
  const tables = await load("table", loadTable);
  const rules = { ...bare, models, tables };
  if (sources.length === 0) return { rules, ruleset, sources };
  warnings?.splice(0);
  return { rules, ruleset: readRules(rules, warnings), sources };
}

/**
 * Messages about its rows name the table, not the file that it once came from. A column that was
 * renamed still fills the input or field that has its former name.
 */
async function tableFor(
  store: StoreClient,
  source: Source,
  filled: { name: string }[],
  load = loadTable,
): Promise<Table> {
  const stored = await load(store, source.version);
  const [{ item }] = await store.describeSources([source]);
  const wanted = filled.map(({ name }) => name);
  const { columns } = withFormerColumns(stored, wanted);
  const place = { file: item.name, rows: [], lines: [] };
  return { rowCount: stored.rowCount, columns, source: place };
}

export interface LoadedRequest {
  request: RunRequest & { rows?: Table };
  ruleset: Ruleset;
  /** Every version of a model or a table that went into it. */
  sources: Source[];
}

/** The table that a ruleset runs over. */
export function rowsFor(
  store: StoreClient,
  source: Source,
  ruleset: Ruleset,
  load = loadTable,
): Promise<Table> {
  const inputs = ruleset.inputs.map((variable) => ruleset.variables[variable]);
  return tableFor(store, source, inputs, load);
}

/** The run that a set-up describes. It ends at the first question that the set-up does not answer. */
export async function loadRequest(
  store: StoreClient,
  input: RulesInput & { setup: RunSetup; startedAt: number },
  warnings?: RunNotice[],
  loadRows = loadTable,
): Promise<LoadedRequest> {
  const { setup, pinned } = input;
  const { rules, ruleset, sources } = await loadRules(store, input, warnings);
  const tables = (await store.listItems()).filter(({ kind }) => kind === "table");
  function sourceOf(role: string, id?: number | null): Source | undefined {
    const version = pinned
      ? pinned.find((source) => source.role === role)?.version
      : tables.find((table) => table.id === id)?.version;
    if (version !== undefined) sources.push({ role, version });
    return version === undefined ? undefined : { role, version };
  }

  const over = setup.mode === "table" ? sourceOf("rows", setup.table) : undefined;
  if (setup.mode === "table" && !over) throw new ReckonError("Choose a table to run over.");
  const inputs = ruleset.inputs.map((variable) => ruleset.variables[variable]);
  const rows = over && (await rowsFor(store, over, ruleset, loadRows));
  const chosen = new Map(setup.facts);
  const facts: [string, Table][] = [];
  for (const { name, fields } of ruleset.classes) {
    const source = sourceOf(`facts ${name}`, chosen.get(name));
    if (source) facts.push([name, await tableFor(store, source, fields)]);
    else if (!pinned && (await store.listTrash()).some(({ id }) => id === chosen.get(name))) {
      throw new ReckonError(`The table of ${name} facts is in the Trash.`, {
        hint: "Restore it, or choose another table or none.",
      });
    }
  }
  const isWanted = (name: string): boolean =>
    inputs.some((variable) => variable.name === name) &&
    !rows?.columns.some((column) => column.name === name);
  const typed = givenInputs(setup).filter(([name, text]) => text.trim() !== "" && isWanted(name));
  const request = {
    ...rules,
    set: typedInputs(typed, ruleset),
    facts,
    rows,
    now: setup.now || machineClock(input.startedAt),
    time: rows?.columns.some(({ name }) => name === setup.time) ? setup.time : undefined,
    fresh: rows !== undefined && setup.fresh,
    seed: setup.seed,
    maxSteps: setup.maxSteps,
    ask: rows ? undefined : askFrom(new Map(setup.answers)),
  };
  return { request, ruleset, sources };
}
