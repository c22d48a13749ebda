// Steps of the migration to format 2 that keep what users had chosen under the earlier defaults.
import type Database from "better-sqlite3";
import * as z from "zod";
import { rowsOfFirstWindow, storedAgentSchema } from "../../core/agents";
import { tryParseJson } from "../../core/base";
import { firingAllPolicies } from "../../core/rules";

const timeViewSchema = z.looseObject({
  time: z.string().optional(),
  tests: z.array(z.looseObject({ window: z.unknown() })),
});
const tableSchema = z.object({
  columns: z.array(z.object({ name: z.string(), type: z.string() })),
});

/**
 * A window test without a time held one row more than its size, so stored sizes grow by one. A
 * derived column needs nothing: its formula names the row number.
 */
export function widenRowWindows(database: Database.Database): void {
  const agents = database.prepare<[], { id: number; body: string }>(
    "SELECT id, body FROM versions WHERE item IN (SELECT id FROM items WHERE kind = 'agent')",
  );
  for (const { id, body } of agents.all()) {
    const { data: agent } = storedAgentSchema.safeParse(tryParseJson(body));
    if (!agent) continue;
    for (const { settings } of agent.nodes) {
      const window = rowsOfFirstWindow(settings);
      if (window !== undefined) Object.assign(settings, { window });
    }
    database.prepare("UPDATE versions SET body = ? WHERE id = ?").run(JSON.stringify(agent), id);
  }

  const views = database.prepare<[], { item: number; value: string; body: string }>(
    `SELECT states.item, value, body FROM states JOIN items ON items.id = states.item
     JOIN versions ON versions.id = items.version WHERE key = 'time'`,
  );
  for (const { item, value, body } of views.all()) {
    const { data: view } = timeViewSchema.safeParse(tryParseJson(value));
    const { data: table } = tableSchema.safeParse(tryParseJson(body));
    if (!view || !table) continue;
    // The view falls back on a column of dates, unless the user chose the row number.
    const hasTime = table.columns.some(
      ({ name, type }) => type === "date" || (name === view.time && type !== "text"),
    );
    if (hasTime && view.time !== "") continue;
    for (const test of view.tests) if (typeof test.window === "number") test.window++;
    database
      .prepare("UPDATE states SET value = ? WHERE item = ? AND key = 'time'")
      .run(JSON.stringify(view), item);
  }
}

const rulesetSchema = z.looseObject({ text: z.string() });

/** A Policy block fired every policy that held. The debugger keeps a copy of the text too. */
export function fireAllStoredPolicies(database: Database.Database): void {
  database.function("firing_all", (json: unknown) => {
    const { data } = rulesetSchema.safeParse(tryParseJson(String(json)));
    return data ? JSON.stringify({ ...data, text: firingAllPolicies(data.text) }) : json;
  });
  const rulesets = "item IN (SELECT id FROM items WHERE kind = 'ruleset')";
  database.exec(
    `UPDATE versions SET body = firing_all(body) WHERE ${rulesets} AND instr(body, 'Policy');
     UPDATE states SET value = firing_all(value)
     WHERE ${rulesets} AND key = 'debug' AND instr(value, 'Policy')`,
  );
}

const mergeCase = z.boolean().optional();
const importedSchema = z.looseObject({
  columns: z.array(
    z.looseObject({
      name: z.string(),
      type: z.string(),
      preparation: z.looseObject({}).optional(),
    }),
  ),
  renames: z.array(z.tuple([z.string(), z.string()])).optional(),
  origin: z.looseObject({
    options: z.looseObject({
      mergeCase,
      columns: z.array(z.looseObject({ name: z.string(), mergeCase })).optional(),
    }),
  }),
});

/** Only the options of an import said that spellings were kept apart. Training asks the column. */
export function markKeptSpellings(database: Database.Database): void {
  const tables = database.prepare<[], { id: number; body: string }>(
    `SELECT id, body FROM versions WHERE instr(body, '"mergeCase":false')
     AND item IN (SELECT id FROM items WHERE kind = 'table')`,
  );
  for (const { id, body } of tables.all()) {
    const { data: table } = importedSchema.safeParse(tryParseJson(body));
    if (!table) continue;
    const { options } = table.origin;
    for (const column of table.columns) {
      const inFile = (table.renames ?? []).reduceRight(
        (name, [from, to]) => (name === to ? from : name),
        column.name,
      );
      const own = options.columns?.findLast((each) => each.name === inFile && "mergeCase" in each);
      if (column.type !== "text" || (own ?? options).mergeCase !== false) continue;
      column.preparation = { mergeCase: false, ...column.preparation };
    }
    database.prepare("UPDATE versions SET body = ? WHERE id = ?").run(JSON.stringify(table), id);
  }
}
