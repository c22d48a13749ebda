// Rules give a model its inputs by name, and go on doing so after a column is renamed: whether the
// model has since been trained under the new name, or the rules have taken it first.
import { needsHistory, rawColumnsOf } from "../../core/data";
import { columnOf, type Model, withColumnsRenamed } from "../../core/learning";
import type { Ruleset } from "../../core/rules";
import { loadModel } from "./models";
import type { StoreClient } from "./protocol";
import { type Renames, renamesBetween, renamesOf } from "./renamesSchema";

/** From the names that a model was trained under: to its table's present ones, and to its first. */
export async function renamesAround(store: StoreClient, model: number): Promise<Renames[]> {
  const { sources } = await store.readVersion(model);
  const rows = (await store.describeSources(sources)).find(({ role }) => role === "rows");
  if (!rows) return [];
  async function stepsIn(version: number): Promise<Renames> {
    try {
      return renamesOf((await store.readVersion(version)).body);
    } catch {
      return []; // a damaged table must not stop its model
    }
  }
  const then = await stepsIn(rows.version);
  return [renamesBetween(then, await stepsIn(rows.item.version)), renamesBetween(then, [])];
}

/** What the rules call each of a model's columns. One that they declare, or lack, stays. */
export function namesInRules(
  columns: readonly string[],
  paths: Renames[],
  { variables, classes }: Ruleset,
): (column: string) => string {
  const declared = new Set(
    [...variables, ...classes.flatMap(({ fields }) => fields)].map(({ name }) => name),
  );
  const taken = new Set(columns);
  const names = new Map<string, string>();
  for (const column of columns.filter((name) => !declared.has(name))) {
    const others = paths.flatMap((steps) =>
      steps.reduce(
        (trail, [from, to]) => (trail.at(-1) === from ? [...trail, to] : trail),
        [column],
      ),
    );
    const name = others.find((other) => declared.has(other) && !taken.has(other));
    if (name === undefined) continue;
    names.set(column, name);
    taken.add(name);
  }
  return (column) => names.get(column) ?? column;
}

/** The model, reading its inputs by the names that the rules use. */
export async function loadModelFor(
  store: StoreClient,
  version: number,
  ruleset: Ruleset,
): Promise<Model> {
  const model = await loadModel(store, version);
  const columns = rawColumnsOf(model.inputs.map(columnOf), needsHistory).map(({ name }) => name);
  const rename = namesInRules(columns, await renamesAround(store, version), ruleset);
  return columns.every((name) => rename(name) === name) ? model : withColumnsRenamed(model, rename);
}
