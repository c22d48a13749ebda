import { parseAgent } from "../../core/agents/definition/agentFile";
import type { RingSize } from "../../core/agents/debugging/tapeRing";
import type { Alert } from "../../core/agents/nodes/output";
import { Pace } from "../../core/agents/running/pace";
import type { Note } from "../../core/agents/running/pipeline";
import { countTo } from "../../core/base/numbers";
import { selectRows } from "../../core/data/rows";
import type { Table } from "../../core/data/table";
import type { Model } from "../../core/learning/model/model";
import { openAgent } from "../../core/usecases/runAgent";

/** A table in pieces of the given sizes, which repeat. */
function cut(table: Table, sizes: readonly number[]) {
  const pieces: Table[] = [];
  for (let first = 0; first < table.rowCount; first += pieces.at(-1)!.rowCount) {
    const size = Math.min(sizes[pieces.length % sizes.length], table.rowCount - first);
    pieces.push(selectRows(table, countTo(size, first)));
  }
  return pieces;
}

/** Runs an agent whose "files" are in memory: tables, models, and the texts of rulesets. */
export async function runInMemory(
  definition: object,
  files: Record<string, Table | Model | string>,
  {
    sizes = [1000],
    ring,
    pace = new Pace(),
  }: { sizes?: number[]; ring?: RingSize; pace?: Pace } = {},
) {
  const [alerts, notes] = [[] as Alert[], [] as Note[]];
  const { pipeline, run } = await openAgent(
    parseAgent(JSON.stringify(definition), "agent.json"),
    {
      model: async (_, { file }) => files[file] as Model,
      rules: async (_, { file }) => ({ file, source: files[file] as string }),
      feed: async (_, { file }) => ({
        isFollowed: false,
        increments: cut(files[file] as Table, sizes).map((table) => ({ table, notices: [] })),
      }),
    },
    { ring, deliver: (more) => void alerts.push(...more), note: (note) => notes.push(note) },
  );
  await run(pace);
  const said = (...kinds: Note["kind"][]) =>
    notes.filter(({ kind }) => kinds.includes(kind)).map(({ text }) => text);
  return {
    pipeline,
    alerts,
    rows: alerts.map(({ row }) => row),
    problems: said("warning", "error"),
    printed: said("printed"),
  };
}

/** Links each name to the next. */
export const chain = (...names: string[]) => names.slice(1).map((name, at) => [names[at], name]);
