// What the JSON files of a project's folder hold. Items refer to each other by name, and a schema's
// order of keys is the order in which they are written.
import * as z from "zod";
import { storedAgentSchema } from "../../core/agents";
import { choiceSchema, readOptionsSchema, stepSchema } from "../../core/data";
import { SQL_DIALECTS } from "../../core/export";
import { trainingSettingsSchema } from "../../core/learning";
import { patternSetSchema } from "../../core/spiking";
import { ITEM_KINDS } from "../store/types";
import { folded, isPortable } from "./layout";

const name = z.string().trim().min(1, "A name is needed").max(200);
const pairs = z.array(z.tuple([z.string(), z.string()]));

/** Unlike z.record, this keeps a key called __proto__. */
const byName = <Value>(value: z.ZodType<Value>, what: string): z.ZodType<Record<string, Value>> =>
  z.custom<Record<string, Value>>(
    (given) =>
      typeof given === "object" &&
      given !== null &&
      !Array.isArray(given) &&
      Object.values(given).every((part) => value.safeParse(part).success),
    `Expected an object with ${what} for each name`,
  );

/** The window's states that no build reads, by key. `{"$table": NAME}` and the like stand for items. */
const saved = byName(z.unknown(), "a value").optional();
export type Saved = z.output<typeof saved>;

/** Given only where the file's name cannot be the item's. */
const own = { name: name.optional() };

const typed = z.union([z.string(), z.number(), z.boolean()]);

/** A `RunSetup` without its defaults. With a `table`, the default `mode` is "table". */
const runSchema = z
  .strictObject({
    mode: z.enum(["once", "table"]),
    table: name,
    inputs: byName(typed, "a value"),
    everyRow: z.array(z.string()),
    facts: byName(name, "a table"),
    now: z.string(),
    time: z.string(),
    fresh: z.boolean(),
    seed: z.int(),
    maxSteps: z.int().positive(),
    answers: byName(typed.nullable(), "a value"),
  })
  .partial();
export type RunForm = z.output<typeof runSchema>;

export const scoringSchema = z
  .object({ reasons: z.int().min(1), positive: z.string(), outOfFold: z.boolean() })
  .partial();

/** One of `file`, `from`, a query, `rules` and `model` says how it is made. With none, its rows are kept. */
export const tableSchema = z
  .strictObject({
    ...own,
    file: z.string().min(1),
    read: readOptionsSchema,

    from: name,
    /** What the query calls tables, where that is not their names. */
    names: z.array(z.strictObject({ name: z.string(), table: name, columns: pairs.optional() })),
    steps: z.array(stepSchema).max(200),

    rules: name,
    run: runSchema,

    model: name,
    table: name,
    ...scoringSchema.shape,

    edits: z.array(choiceSchema),
    /** No build replaces its rows. */
    keep: z.boolean(),
    /** The same, because cells or rows were edited. */
    edited: z.boolean(),

    /** As in `Origin`. */
    heading: z.array(z.string()),
    detected: readOptionsSchema,
    /** Where they are not just those among `edits`. */
    renames: pairs,
    /** What a table without a recipe was made from. */
    sources: z.array(z.strictObject({ role: z.string(), kind: z.enum(ITEM_KINDS), name })),
    saved,
  })
  .partial();

export const trainingSchema = z
  .strictObject({
    ...own,
    table: name,
    test: name,
    settings: trainingSettingsSchema,
    /** No build replaces it. */
    keep: z.boolean(),
    saved,
  })
  .partial();

export const setupSchema = z
  .strictObject({
    ...own,
    run: runSchema,
    /** A table with a case in each row. */
    cases: name,
    saved,
  })
  .partial();

const { nodes, links } = storedAgentSchema.shape;

export const agentSchema = z.strictObject({
  ...own,
  nodes: z.array(
    z.strictObject({
      name: nodes.element.shape.name,
      /** The table, model or ruleset that stands in place of the node's `file`. */
      uses: name.optional(),
      settings: nodes.element.shape.settings,
      at: z.tuple([z.number(), z.number()]).optional(),
    }),
  ),
  links,
  saved,
});

/** A pattern memory has `memory`. A network has its own file, and the rest. */
export const spikingSchema = z
  .strictObject({
    ...own,
    until: z.number().positive(),
    places: z.array(z.tuple([z.string(), z.number(), z.number()])),
    memory: patternSetSchema,
    saved,
  })
  .partial();

/** `out` is a file's name in the folder `exports`, and its ending is the default `format`. */
const exportSchema = z
  .strictObject({
    table: name.optional(),
    model: name.optional(),
    rules: name.optional(),
    out: z.string().refine(isPortable, "Give a plain name with an ending, and no folder"),
    format: z.string().optional(),
    dialect: z.enum(SQL_DIALECTS).optional(),
    from: z.string().optional(),
    prefix: z.string().optional(),
    /** A table's name gives the check its rows. */
    check: z.boolean().or(name).optional(),
  })
  .refine(
    ({ table, model, rules }) => [table, model, rules].filter(Boolean).length === 1,
    'Give one of "table", "model" and "rules"',
  );
export type Export = z.output<typeof exportSchema>;

export const exportsSchema = z
  .array(exportSchema)
  .refine(
    (all) => new Set(all.map(({ out }) => folded(out))).size === all.length,
    'Two exports have one "out"',
  );

export const manifestSchema = z.strictObject({
  format: z.literal("reckon-folder").default("reckon-folder"),
  version: z.literal(1, "The folder is from a newer Reckon").default(1),
  exports: exportsSchema.optional(),
  /** The keys of items, as the sidebar has them. Others come after these. */
  order: z.array(z.string()).optional(),
  saved,
});
