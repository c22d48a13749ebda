// What each table and model of a folder is made from.
import { ReckonError } from "../../core/base";
import { bindQuery, offerTables, type Recipe, tablesOf } from "../../core/data";
import { resourcesOf, withResourceNames } from "../../core/rules";
import { readRules } from "../../core/usecases";
import type { RunForm } from "./folderSchema";
import type { FolderItem, FolderProject, FolderRuleset, FolderTable, Reference } from "./project";
import { itemIn, keyOf } from "./project";

/** `role` is that of the source in the store. */
export interface Need extends Reference {
  role: string;
  /** Rules that work out a name may ask for it. */
  isPossible?: boolean;
}

/** With tables by their names. */
export function recipeOf({ spec, sql }: FolderTable, project: FolderProject): Recipe | undefined {
  const { from, names, steps = [] } = spec;
  if (sql === undefined) return from === undefined ? undefined : { start: { table: from }, steps };
  return { start: names ? { sql, names } : bindQuery(sql, sqlNamesIn(project)), steps };
}

const sqlNamesIn = ({ items }: FolderProject): ReturnType<typeof offerTables> =>
  offerTables(items.flatMap(({ kind, name }) => (kind === "table" ? { name, table: name } : [])));

const need = (role: string, kind: Need["kind"], name?: string): Need[] =>
  name === undefined ? [] : [{ role, kind, name }];

/** The items that are named need not exist. */
export function needsOf(item: FolderItem, project: FolderProject): Need[] {
  const needs = allNeedsOf(item, project);
  return needs.filter((each) => !each.isPossible || !isFromRules(each, project, new Set()));
}

function allNeedsOf(item: FolderItem, project: FolderProject): Need[] {
  if (item.kind === "model")
    return [...need("rows", "table", item.spec.table), ...need("test", "table", item.spec.test)];
  if (item.kind !== "table") return [];
  const { rules, run = {}, model, table, sources = [] } = item.spec;
  const recipe = recipeOf(item, project);
  if (recipe)
    return tablesOf(recipe).flatMap((name, at) => need(`source ${at}`, "table", String(name)));
  if (model !== undefined)
    return [...need("model", "model", model), ...need("rows", "table", table)];
  if (rules === undefined) return sources;
  const ruleset = itemIn(project, "ruleset", rules);
  return [
    ...need("rules", "ruleset", rules),
    ...(ruleset ? namedBy(ruleset, project) : []),
    ...need("rows", "table", run.mode === "once" ? undefined : run.table),
    ...factsOf(run),
  ];
}

export const factsOf = ({ facts = {} }: RunForm): Need[] =>
  Object.entries(facts).flatMap(([name, table]) => need(`facts ${name}`, "table", table));

/** The models and tables that the rules ask for. */
export function namedBy({ text }: FolderRuleset, { items }: FolderProject): Need[] {
  const needs = new Map<string, Need>();
  const add = ({ kind, name }: Reference, isPossible: boolean): unknown =>
    needs.set(keyOf({ kind, name }), { role: `${kind} ${name}`, kind, name, isPossible });
  for (const item of items) if (computedIn(text).includes(item.kind)) add(item, true);
  withResourceNames(text, (named) => (named.isCertain && add(named, false), named.name));
  return [...needs.values()];
}

const computed = new Map<string, string[]>();

/** The kinds of item whose names these rules work out as they run. */
function computedIn(text: string): string[] {
  if (computed.has(text)) return computed.get(text)!;
  let kinds: string[] = [];
  try {
    const ruleset = readRules({ source: text });
    kinds = (["model", "table"] as const).filter((kind) => resourcesOf(ruleset, kind).isComputed);
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error; // whoever runs them will say so
  }
  if (computed.size > 100) computed.clear();
  return computed.set(text, kinds).get(text)!;
}

/** What rules have made is no input of rules that do not name it, or each would wait for itself. */
function isFromRules(used: Reference, project: FolderProject, seen: Set<string>): boolean {
  const item = itemIn(project, used.kind, used.name);
  if (!item || seen.has(keyOf(used))) return false;
  seen.add(keyOf(used));
  if (item.kind === "table" && item.spec.rules !== undefined) return true;
  return allNeedsOf(item, project).some((each) => isFromRules(each, project, seen));
}
