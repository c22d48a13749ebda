import type { Item } from "../../../../main/store/types";
import { flushEdits } from "../../../project/autosave";
import { keepVersion } from "../../../project/history";
import { openDialog } from "../../../ui/dialogs";
import { useRunSetup } from "../setup/runSetup";

/** Asks where a ruleset will run, and saves the files for that. */
export async function exportRuleset(item: Item, text: string): Promise<void> {
  const { state, loaded } = useRunSetup(item.id);
  const [dialog] = await Promise.all([import("./RulesExport.vue"), loaded, flushEdits()]);
  const onSaved = (): Promise<void> => keepVersion(item.id, "exported");
  await openDialog(dialog.default, { name: item.name, text, setup: state.value, onSaved });
}
