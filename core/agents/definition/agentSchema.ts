import * as z from "zod";
import type { Notice } from "../../base";
import { readOptionsSchema } from "../../data";

const text = z.string().max(4096);
const numberOrText = z.union([z.number(), text], "A number or a text is needed");
/** Checked but not rebuilt, so that any name can be a key. */
const byName = <Value extends z.ZodType>(
  value: Value,
): z.ZodOptional<z.ZodType<Record<string, z.output<Value>>>> =>
  z
    .custom<Record<string, z.output<Value>>>(
      (given) =>
        typeof given === "object" &&
        given !== null &&
        !Array.isArray(given) &&
        Object.values(given).every((part) => value.safeParse(part).success),
      "Expected an object with a value for each name",
    )
    .optional();

/** What a node does. Texts may still be blank, as they are while an agent is being drawn. */
export const settingsSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("source"),
    file: text,
    time: text.optional(),
    read: readOptionsSchema.optional(),
    log: z.boolean().optional(),
    skipExisting: z.boolean().optional(),
  }),
  z.strictObject({
    type: z.literal("condition"),
    value: text,
    compare: z.enum(["GT", "GE", "LT", "LE", "EQ", "NE", "CONTAINS"]),
    to: numberOrText,
  }),
  z.strictObject({
    type: z.literal("window"),
    value: text,
    time: text.optional(),
    test: z.enum(["value", "mean", "slope", "monotonic", "transition"]),
    window: numberOrText,
    compare: numberOrText.optional(),
    threshold: numberOrText.optional(),
    lower: z.number().optional(),
    lowerCompare: numberOrText.optional(),
    absolute: z.boolean().optional(),
    allowResets: z.boolean().optional(),
    ends: z.literal(true, "An agent cannot look ahead, so it marks only the ends").optional(),
  }),
  z.strictObject({ type: z.literal("model"), file: text, as: text.optional() }),
  z.strictObject({
    type: z.literal("ruleset"),
    file: text,
    set: byName(z.json()),
    models: byName(text),
    tables: byName(text),
    facts: byName(text),
    seed: z.int().optional(),
    maxSteps: z.int().positive().optional(),
  }),
  z.strictObject({
    type: z.literal("filter"),
    values: z.array(text).optional(),
    limit: z.number().min(0).optional(),
    forwardMany: z.boolean().optional(),
    waitForEquilibrium: z.boolean().optional(),
  }),
  z.strictObject({ type: z.literal("timer"), every: numberOrText }),
  z.strictObject({
    type: z.literal("output"),
    when: text.optional(),
    on: z.enum(["each", "rise"]).optional(),
    file: text.optional(),
  }),
]);

/**
 * In version 1 of agent files and format 1 of projects, a window without a time held one row more
 * than its size. This gives the size that holds those rows now, if the node is such a window.
 */
export function rowsOfFirstWindow(settings: Settings): number | undefined {
  if (settings.type !== "window" || settings.time || settings.window === "") return undefined;
  const size = Number(settings.window);
  return size >= 0 ? size + 1 : undefined;
}

export const linkOptionsSchema = z.strictObject({
  synchronous: z.boolean().optional(),
  /** Calls this block of the ruleset for each row, in place of a cycle. */
  action: text.optional(),
  when: text.optional(),
  /** The sender's block that gets the action's result. */
  replyAction: text.optional(),
});

export const MOST_NODES = 200;

/** An agent in a project. A node with an `item` uses that item in place of its `file`. */
export const storedAgentSchema = z.object({
  version: z.literal(1),
  nodes: z
    .array(
      z.object({
        name: text,
        settings: settingsSchema,
        item: z.int().positive().nullable(),
        x: z.number(),
        y: z.number(),
      }),
    )
    .max(MOST_NODES),
  links: z.array(linkOptionsSchema.extend({ from: text, to: text })).max(10 * MOST_NODES),
});

export type StoredAgent = z.output<typeof storedAgentSchema>;
export type StoredNode = StoredAgent["nodes"][number];
export type Link = StoredAgent["links"][number];
export type Settings = z.output<typeof settingsSchema>;
export type NodeType = Settings["type"];
export type SettingsOf<Type extends NodeType> = Extract<Settings, { type: Type }>;

export interface AgentNode {
  name: string;
  settings: Settings;
}

export interface Agent<Node extends AgentNode = AgentNode> {
  nodes: Node[];
  links: Link[];
  /** What reading its file had to say about nodes. */
  notices?: [node: string, notice: Notice][];
}
