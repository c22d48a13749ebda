import type { Item } from "../../../main/store/types";
import { call } from "../../ipc/gateway";
import { flushEdits } from "../../project/autosave";
import { useItems } from "../../project/items";
import { useLatest } from "../../ui/useLatest";
import { readRunResult } from "../runs/useRun";
import { debugRuleset } from "./actions";

type Entries = { title: string; run(): void }[];

/** Gives the menu entries for a row of a table: a way into the debugger, if a ruleset's run made it. */
export function useResultRows(table: () => Item): (row: number | undefined) => Entries {
  const items = useItems();
  const { value: maker } = useLatest(
    () => table().version,
    async (version) => {
      await flushEdits();
      for (const { id, name } of items.ofKind("ruleset")) {
        const made = readRunResult(await call("state.get", { item: id, key: "runResult" }));
        if (made?.version === version) return { id, name, from: made.from };
      }
      return undefined;
    },
  );
  return (row) => {
    const made = maker.value;
    if (!made || row === undefined || !items.byId(made.id) || !items.byId(made.from)) return [];
    return [
      {
        title: `Debug This Row in ${made.name}`,
        run: () => debugRuleset(made.id, { table: made.from, row }),
      },
    ];
  };
}
