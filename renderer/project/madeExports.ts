import type { Export } from "../../main/folder/folderSchema";
import { MADE_EXPORTS } from "../../main/store/fileLinkSchema";
import { call } from "../ipc/gateway";

const MOST_KEPT = 30;

/** Remembers an export of an item, so that it can become one of the folder's. `check` may be a table's id. */
export async function noteExport(
  item: number,
  made: Omit<Export, "table" | "model" | "rules" | "check"> & { check?: true | number },
): Promise<void> {
  const state = { item: null, key: MADE_EXPORTS };
  const stored = await call("state.get", state);
  const earlier = (Array.isArray(stored) ? stored : []) as (Partial<Export> | null)[];
  const all = [{ ...made, item }, ...earlier.filter((each) => each?.out !== made.out)];
  await call("state.set", { ...state, value: all.slice(0, MOST_KEPT) });
}
