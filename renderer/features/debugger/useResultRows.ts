import { watchEffect } from "vue";
import type { Item } from "../../../main/store/types";
import { useItems } from "../../project/items";
import { useResultTable } from "../runs/resultTable";
import { useRunSetup } from "../runs/setup/runSetup";
import { debugRuleset } from "./actions";

const MOST_ENTRIES = 5;

type Entries = { title: string; run(): void }[];

/** Gives a row's ways into the debugger: one for each ruleset that runs over its table, or made it. */
export function useResultRows(table: () => Item): (row: number | undefined) => Entries {
  const items = useItems();

  /** The table that a ruleset is run over to give these rows. */
  function sourceFor(ruleset: number): number | undefined {
    const made = useResultTable(ruleset).state.value;
    const setup = useRunSetup(ruleset).state.value;
    if (made?.version === table().version) return items.byId(made.from)?.id;
    return setup.mode === "table" && setup.table === table().id ? setup.table : undefined;
  }
  // Asking once reads what is stored, so that it is there when a menu opens.
  watchEffect(() => items.ofKind("ruleset").forEach(({ id }) => sourceFor(id)));

  return (row) =>
    items
      .ofKind("ruleset")
      .filter(({ id }) => row !== undefined && sourceFor(id) !== undefined)
      .slice(0, MOST_ENTRIES)
      .map(({ id, name }) => ({
        title: `Debug This Row in ${name}`,
        run: () => debugRuleset(id, { table: sourceFor(id), row }),
      }));
}
