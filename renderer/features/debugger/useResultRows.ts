import { type Ref, watchEffect } from "vue";
import type { Item } from "../../../main/store/types";
import { useItems } from "../../project/items";
import type { Provenance } from "../data/table/provenance";
import { useRunSetup } from "../runs/setup/runSetup";
import { debugRuleset, type Launch } from "./actions";

const MOST_ENTRIES = 5;

type Entries = { title: string; run(): void }[];

/** Gives a row's ways into the debugger: the run that made it, and each ruleset that runs over it. */
export function useResultRows(
  table: () => Item,
  provenance: Ref<Provenance | undefined>,
): (row: number | undefined) => Entries {
  const items = useItems();

  function launchFor(ruleset: number): Launch | undefined {
    const setup = useRunSetup(ruleset).state.value;
    const { ran, sources = [] } = provenance.value ?? {};
    if (
      ran?.isRowByRow &&
      sources.some(({ role, item }) => role === "rules" && item.id === ruleset)
    ) {
      const versions = sources.map(({ role, version }) => ({ role, version }));
      return { past: { setup: ran.setup, startedAt: ran.startedAt, sources: versions } };
    }
    return setup.mode === "table" && setup.table === table().id
      ? { table: setup.table }
      : undefined;
  }
  // Asking once reads what is stored, so that it is there when a menu opens.
  watchEffect(() => items.ofKind("ruleset").forEach(({ id }) => launchFor(id)));

  return (row) =>
    items
      .ofKind("ruleset")
      .filter(({ id }) => row !== undefined && launchFor(id) !== undefined)
      .slice(0, MOST_ENTRIES)
      .map(({ id, name }) => ({
        title: `Debug This Row in ${name}`,
        run: () => debugRuleset(id, { ...launchFor(id), row }),
      }));
}
