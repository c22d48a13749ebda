import * as z from "zod";
import { countOf, jsonFault, notice, ReckonError, suggestName } from "../../base";
import {
  type Agent,
  linkOptionsSchema,
  MOST_NODES,
  rowsOfFirstWindow,
  settingsSchema,
} from "./agentSchema";
import { refuseAgent } from "./wiringSchema";

const fileSchema = z.strictObject({
  version: z.literal([1, 2], "This agent is from a newer Reckon").optional(),
  nodes: z.custom<object>(
    (nodes) => typeof nodes === "object" && nodes !== null && !Array.isArray(nodes),
    "Expected an object with a node for each name",
  ),
  links: z
    .array(z.tuple([z.string(), z.string(), linkOptionsSchema.optional()]))
    .max(10 * MOST_NODES),
});

/** Reads an agent's file, and checks its wiring. A file that names no version is of the first. */
export function parseAgent(text: string, file: string): Agent {
  function checked<Value>(schema: z.ZodType<Value>, given: unknown, what: string): Value {
    const { data, error } = schema.safeParse(given);
    if (!error) return data;
    const [issue] = error.issues;
    const key = issue.path.length > 0 ? `, at "${issue.path.join(".")}"` : "";
    const message = issue.message.replace(
      /^Invalid input: (.*), received undefined$/,
      "It is missing; $1",
    );
    const hint = issue.code === "unrecognized_keys" ? suggestKey(given, issue.keys[0]) : undefined;
    throw new ReckonError(`${what} is not valid${key}. ${message}.`, { file, hint });
  }
  const { version, nodes, links } = checked(fileSchema, parseJson(text, file), "The agent");
  if (Object.keys(nodes).length > MOST_NODES)
    throw new ReckonError(`An agent can have at most ${MOST_NODES} nodes.`, { file });
  const agent = {
    nodes: Object.entries(nodes).map(([name, node]) => ({
      name,
      settings: checked(settingsSchema, node, `The node "${name}"`),
    })),
    links: links.map(([from, to, options]) => ({ from, to, ...options })),
  };
  const reason = refuseAgent(agent);
  if (reason) throw new ReckonError(reason, { file });
  const notices: Agent["notices"] = [];
  for (const { name, settings } of version === 2 ? [] : agent.nodes) {
    const rows = rowsOfFirstWindow(settings);
    if (rows === undefined) continue;
    Object.assign(settings, { window: rows });
    if (version === 1) continue;
    const message = `The agent names no version, so this window holds ${countOf(rows, "row")}, as in version 1.`;
    const text = 'Add "version": 2 for windows of as many rows as their size, or "version": 1.';
    notices.push([name, notice("agent-version", message, { file, remedies: [{ text }] })]);
  }
  return { ...agent, notices };
}

export function serialiseAgent({ nodes, links }: Agent): string {
  const file = {
    version: 2,
    nodes: Object.fromEntries(nodes.map(({ name, settings }) => [name, settings])),
    links: links.map(({ from, to, ...options }) =>
      Object.keys(options).length > 0 ? [from, to, options] : [from, to],
    ),
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}

function suggestKey(node: unknown, key: string): string | undefined {
  const { type } = node as { type?: unknown };
  const schema = settingsSchema.options.find(({ shape }) => shape.type.value === type);
  return suggestName(key, Object.keys((schema ?? fileSchema).shape));
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { line } = jsonFault(error, text);
    const hint =
      'An agent is an object with "nodes" and "links". A log to watch is the "file" of its source.';
    throw new ReckonError("This is not valid JSON.", { file, line, hint });
  }
}
