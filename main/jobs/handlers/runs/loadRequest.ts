// Turns what the window knows of a run into what the use cases take.
import { placed, ReckonError } from "../../../../core/base/errors";
import type { Table } from "../../../../core/data/table";
import type { Ruleset } from "../../../../core/rules/language/checked";
import { machineClock } from "../../../../core/rules/runtime/clock";
import { resourcesOf } from "../../../../core/rules/language/environment";
import { askFrom, typedInputs } from "../../../../core/rules/run/typedValues";
import { readRules, type RulesSetup, type RunRequest } from "../../../../core/usecases/runRules";
import { loadPlugins } from "../../../files/loadPlugins";
import type { RunSetup } from "../../../ipc/runSetupSchema";
import { itemNamed } from "../../../store/lookup";
import { loadModel } from "../../../store/models";
import type { StoreClient } from "../../../store/protocol";
import { loadTable } from "../../../store/tables";
import type { Item } from "../../../store/types";

interface RulesInput {
  text: string;
  plugins: string[];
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

/** A ruleset with the plug-ins, and the project's models and tables, that it needs. */
export async function loadRules(
  store: StoreClient,
  { text, plugins }: RulesInput,
): Promise<{ rules: RulesSetup; ruleset: Ruleset }> {
  const bare = { source: text, plugins: await loadPlugins(plugins) };
  const ruleset = readRules(bare);
  async function load<Value>(
    kind: "model" | "table",
    read: (store: StoreClient, version: number) => Promise<Value>,
  ): Promise<Map<string, Value>> {
    const values = new Map<string, Value>();
    for (const { name, version } of await itemsUsed(store, ruleset, kind)) {
      values.set(name, await read(store, version));
    }
    return values;
  }
  const [models, tables] = [await load("model", loadModel), await load("table", loadTable)];
  const rules = { ...bare, models, tables };
  return { rules, ruleset: models.size + tables.size > 0 ? readRules(rules) : ruleset };
}

/** Messages about its rows name the table, not the file that it once came from. */
async function tableOf(store: StoreClient, id: number | null, purpose: string): Promise<Table> {
  const item = (await store.listItems()).find((each) => each.id === id && each.kind === "table");
  if (!item) throw new ReckonError(`Choose a table ${purpose}.`);
  const { rowCount, columns } = await loadTable(store, item.version);
  return { rowCount, columns, source: { file: item.name, rows: [], lines: [] } };
}

/** The run that a set-up describes. It ends at the first question that the set-up does not answer. */
export async function loadRequest(
  store: StoreClient,
  input: RulesInput & { setup: RunSetup; startedAt: number },
): Promise<{ request: RunRequest & { rows?: Table }; ruleset: Ruleset }> {
  const { setup } = input;
  const { rules, ruleset } = await loadRules(store, input);
  const rows =
    setup.mode === "table" ? await tableOf(store, setup.table, "to run over") : undefined;
  const chosen = new Map(setup.facts);
  const existing = new Set((await store.listItems()).map(({ id }) => id));
  const facts: [string, Table][] = [];
  for (const { name } of ruleset.classes) {
    const table = chosen.get(name);
    // The form shows a deleted table as none.
    if (table && existing.has(table)) facts.push([name, await tableOf(store, table, "of facts")]);
  }
  const isWanted = (name: string): boolean =>
    ruleset.inputs.some((variable) => ruleset.variables[variable].name === name) &&
    !rows?.columns.some((column) => column.name === name);
  const typed = setup.inputs.filter(([name, text]) => text.trim() !== "" && isWanted(name));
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
  return { request, ruleset };
}
