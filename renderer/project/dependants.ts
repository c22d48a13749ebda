import type { Item, Use } from "../../main/store/types";
import { call } from "../ipc/gateway";
import { startJob } from "../ipc/work";
import { openDialog } from "../ui/dialogs";
import { flushEdits } from "./autosave";
import DeleteDialog from "./DeleteDialog.vue";

/** What uses an item or, with `column`, that column of it. */
async function dependantsOf({ id }: Item, column?: string): Promise<Use[]> {
  await flushEdits();
  const uses = (await call("items.uses", {})).filter(({ used }) => used === id);
  const own = uses.filter((use) => use.column === column);
  const isInRecipe = uses.some(
    (use) => use.user.kind === "table" && use.isNeeded && use.column === undefined,
  );
  if (column === undefined || !isInRecipe) return own;
  return [...own, ...(await startJob("steps.readers", { item: id, column }).result)];
}

/** Names the dependants and asks, if there are any. */
export async function mayDelete(item: Item, column?: string): Promise<boolean> {
  const uses = await dependantsOf(item, column);
  if (uses.length === 0) return true;
  return (await openDialog<boolean>(DeleteDialog, { item, column, uses })) === true;
}
