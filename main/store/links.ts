// Every place where something stored refers to another item. Listing dependants, following a rename
// and copying to another project are each one walk over these places.
import * as z from "zod/mini";
import { reaches } from "../../core/agents";
import { withResourceNames } from "../../core/rules";
import { FILE_LINK } from "./fileLinkSchema";
import type { ItemKind } from "./types";

/** Each method gets a reference and returns what is to stand in its place. */
export interface Linker {
  /** `how` completes a sentence about the holder, as in "runs over it". */
  item(id: number, how: string): number | null;
  name(kind: ItemKind, name: string, how: string): string;
  column(table: number, name: string, how: string): string;
  /** A version that the holder was made from, which the store also has among its sources. */
  source<Source extends { item: number; version: number }>(source: Source): Source;
}

/** Changes nothing. */
export const KEEP: Linker = {
  item: (id) => id,
  name: (_, name) => name,
  column: (_, name) => name,
  source: (source) => source,
};

/** Gives a stored value with its references replaced. `owner` is the item that it belongs to. */
type Walk = (stored: unknown, link: Linker, owner: number) => unknown;

/** `relink` changes a copy. A value that is damaged or of another shape refers to nothing. */
function walk<Value>(
  schema: z.ZodMiniType<Value>,
  relink: (value: Value, link: Linker, owner: number) => void,
): Walk {
  return (stored, link, owner) => {
    if (!schema.safeParse(stored).success) return stored;
    const value = structuredClone(stored) as Value;
    relink(value, link, owner);
    return value;
  };
}

const item = z.nullable(z.number());
const field = z.optional(z.string());
const source = z.object({ item: z.number(), version: z.number() });

const ruleset = walk(z.object({ text: z.string() }), (body, link) => {
  body.text = withResourceNames(body.text, ({ kind, name, isCertain }) =>
    link.name(kind, name, isCertain ? "names it in its rules" : "may ask for it"),
  );
});

const reader = z.object({ table: z.optional(z.number()) });

/** Columns are followed when the recipe next runs, so that a rename is no step of this table's Undo. */
const table = walk(
  z.object({
    made: z.object({
      recipe: z.object({
        start: z.extend(reader, { names: z.optional(z.array(reader)) }),
        steps: z.array(reader),
      }),
      renames: z.array(z.tuple([z.number(), z.unknown()])),
    }),
  }),
  ({ made: { recipe, renames } }, link) => {
    const { start, steps } = recipe;
    const how = `is made from it by ${start.names ? "a query" : "steps"}`;
    // No item has the id 0.
    for (const each of [start, ...(start.names ?? []), ...steps])
      each.table &&= link.item(each.table, how) ?? 0;
    for (const each of renames) each[0] &&= link.item(each[0], how) ?? 0;
  },
);

const model = walk(
  z.object({ run: z.object({ data: source, test: z.optional(source) }) }),
  ({ run }, link) => {
    run.data = link.source(run.data);
    run.test &&= link.source(run.test);
  },
);

const nodeFields = z.object({
  type: z.string(),
  time: field,
  value: field,
  when: field,
  values: z.optional(z.array(z.string())),
});

const agent = walk(
  z.object({
    nodes: z.array(z.object({ name: z.string(), item, settings: nodeFields })),
    links: z.array(z.object({ from: z.string(), to: z.string(), when: field })),
  }),
  ({ nodes, links }, link) => {
    const sources = nodes.filter(({ settings }) => settings.type === "source");
    /** A field stands for a column where the rows of one table, and no others, arrive. */
    function columnsAt(node: string): (name: string) => string {
      const [only, other] = sources.filter(({ name }) => reaches(links, name, node));
      const table = other ? null : only?.item;
      return (name) => (table ? link.column(table, name, `reads it in "${node}"`) : name);
    }
    for (const { name, settings } of nodes) {
      const column = columnsAt(name);
      for (const key of ["time", "value", "when"] as const) settings[key] &&= column(settings[key]);
      settings.values &&= settings.values.map(column);
    }
    for (const each of links) each.when &&= columnsAt(each.from)(each.when);
    for (const node of nodes) node.item &&= link.item(node.item, `uses it in "${node.name}"`);
  },
);

const runSetup = walk(
  z.object({ table: item, time: z.string(), facts: z.array(z.tuple([z.string(), item])) }),
  (setup, link) => {
    if (setup.table) setup.time &&= link.column(setup.table, setup.time, "sets its clock by it");
    setup.table &&= link.item(setup.table, "runs over it");
    for (const fact of setup.facts)
      fact[1] &&= link.item(fact[1], `takes ${fact[0]} facts from it`);
  },
);

const testCases = walk(z.object({ table: item }), (tests, link) => {
  tests.table &&= link.item(tests.table, "takes test cases from it");
});

const backtest = walk(
  z.object({ table: item, ruleset: item, outcome: z.string(), by: z.string() }),
  (form, link) => {
    for (const key of ["outcome", "by"] as const)
      if (form.table) form[key] &&= link.column(form.table, form[key], "is backtested by it");
    form.table &&= link.item(form.table, "is backtested over it");
    form.ruleset &&= link.item(form.ruleset, "is compared with it");
  },
);

const timeTests = walk(
  z.object({ time: field, tests: z.array(z.object({ column: z.string() })) }),
  (settings, link, table) => {
    const column = (name: string): string => link.column(table, name, "has a time test on it");
    settings.time &&= column(settings.time);
    for (const test of settings.tests) test.column = column(test.column);
  },
);

const BODIES: Partial<Record<ItemKind, Walk>> = { table, ruleset, model, agent };
const STATES = new Map(
  Object.entries({ run: runSetup, tests: testCases, backtest, time: timeTests }),
);

/** States about one item's own past and its file, which a copy of it must not take for its own. */
export const UNCOPIED_STATES = [FILE_LINK, "runResult"];

export const LINKED_STATES = [...STATES.keys()];

export const hasLinks = (kind: ItemKind): boolean => Object.hasOwn(BODIES, kind);

export function relinkBody(kind: ItemKind, body: unknown, link: Linker, owner: number): unknown {
  return hasLinks(kind) ? BODIES[kind]!(body, link, owner) : body;
}

export function relinkState(key: string, value: unknown, link: Linker, owner: number): unknown {
  return STATES.has(key) ? STATES.get(key)!(value, link, owner) : value;
}
