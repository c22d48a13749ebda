// All that an agent needs to go on where it stopped. It is plain JSON.
import * as z from "zod";
import { cellAt, type Table } from "../../data";

const nodeSchema = z.object({
  name: z.string(),
  /** A digest of what the state depends on. A node whose key has changed starts afresh. */
  key: z.string(),
  state: z.unknown(),
});

export const agentStateSchema = z.object({
  nodes: z.array(nodeSchema),
  latestRow: z.number().nullable(),
});

export type AgentState = z.output<typeof agentStateSchema>;

/** Something that has a state between rows. `restore` gets what `save` gave, through JSON. */
export interface Memory<State = unknown> {
  save(): State;
  restore(state: State): void;
}

/** How far a source has been taken in. */
export interface Position {
  /** The feed's own record of a place, and the number of the row that comes after it. */
  place?: unknown;
  rowAtPlace: number;
  /** Rows before this one have been through the agent. */
  nextRow: number;
  /** What `nextRow` was when a replay last reached its end. */
  endedAt?: number;
}

/** The saved state of each node that is still the same, perhaps under another name. */
export function statesFor(
  keys: ReadonlyMap<string, string>,
  { nodes }: AgentState,
): Map<string, unknown> {
  const renamed = nodes.filter(({ name }) => !keys.has(name));
  const states = new Map<string, unknown>();
  for (const [name, key] of keys) {
    const own = nodes.find((node) => node.name === name && node.key === key);
    const at = own ? -1 : renamed.findIndex((node) => node.key === key);
    const found = own ?? (at < 0 ? undefined : renamed.splice(at, 1)[0]);
    if (found) states.set(name, found.state);
  }
  return states;
}

/** A digest that can be continued: that of `a + b` is that of `b` after `a`. Not for secrets. */
export function digestOf(text: string, before = "1 2"): string {
  let [low, high] = before.split(" ").map(Number);
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x5bd1e995);
  }
  return `${low} ${high}`;
}

/** The same for a table's first rows, however the table is cut into pieces. */
export function digestOfRows(table: Table, before?: string, count = table.rowCount): string {
  let digest = digestOf("", before);
  for (let row = 0; row < count; row++)
    digest = digestOf(JSON.stringify(table.columns.map((column) => cellAt(column, row))), digest);
  return digest;
}
