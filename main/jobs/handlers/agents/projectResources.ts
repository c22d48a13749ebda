// What the nodes of a stored agent stand for: the project's items, and files that the user allowed.
import { inNode, markTimes, type Pace, type StoredNode, unreadRows } from "../../../../core/agents";
import { countTo, placed, ReckonError } from "../../../../core/base";
import { type Increment, selectRows, type Table } from "../../../../core/data";
import type { AgentResources } from "../../../../core/usecases";
import { fileFeed } from "../../../files/agents/fileFeed";
import type { Cycle } from "../../../ipc/calls/agents";
import { readRulesetText } from "../../../store/lookup";
import { loadModel } from "../../../store/models";
import type { StoreClient } from "../../../store/protocol";
import { loadTable, withFormerColumns } from "../../../store/tables";
import type { Item, ItemKind } from "../../../store/types";
import { loadRules } from "../runs/loadRequest";

const BLOCK_ROWS = 2048;

export async function itemOf(store: StoreClient, node: StoredNode, kind: ItemKind): Promise<Item> {
  const item = (await store.listItems()).find(
    (each) => each.id === node.item && each.kind === kind,
  );
  if (item) return item;
  throw inNode(
    new ReckonError(`It has no ${kind}.`, { hint: "Select the node, and choose one." }),
    node.name,
  );
}

export function allowed(path: string, granted: readonly string[]): string {
  if (granted.includes(path)) return path;
  throw new ReckonError("The agent has not been allowed to use this file.", { file: path });
}

export type RulesThatRan = Omit<Cycle, "tape">;

/** `rulesets` gets what each ruleset node runs, as it is loaded. */
export function projectResources(
  store: StoreClient,
  { plugins, readable }: { plugins: string[]; readable: string[] },
  pace: Pace,
  rulesets: Map<string, RulesThatRan>,
): AgentResources<StoredNode> {
  return {
    model: async (node) => loadModel(store, (await itemOf(store, node, "model")).version),
    async rules(node) {
      const { id, name, version } = await itemOf(store, node, "ruleset");
      const text = await readRulesetText(store, version);
      const { rules, sources } = await loadRules(store, { text, plugins }).catch(
        (error: unknown) => {
          throw placed(error, { file: name });
        },
      );
      rulesets.set(node.name, {
        item: id,
        text,
        sources: [{ role: "rules", version }, ...sources],
      });
      return { ...rules, file: name };
    },
    async feed(node, { file }, options, resumption) {
      if (node.item === null && file)
        return fileFeed(allowed(file, readable), options, pace, resumption);
      const { name, version } = await itemOf(store, node, "table");
      const table = markTimes(
        withFormerColumns(await loadTable(store, version), options.expected ?? []),
      );
      const increments = unreadRows(name, () => blocksOf(table, name), resumption);
      return { isFollowed: false, rowCount: table.rowCount, increments };
    },
  };
}

function* blocksOf(table: Table, file: string): Generator<Increment> {
  for (let first = 0; first < table.rowCount; first += BLOCK_ROWS) {
    const block = selectRows(table, countTo(Math.min(BLOCK_ROWS, table.rowCount - first), first));
    yield { table: { ...block, source: { file, rows: [], lines: [] } }, notices: [] };
  }
}
