import type { Table } from "../../../../core/data";
import type { networkCalls } from "../../../ipc/calls/networks";
import { loadStoredModel, packModel, type StoredModel } from "../../../store/models";
import { loadTable } from "../../../store/tables";
import type { Item } from "../../../store/types";
import type { Handlers, JobContext } from "../../context";

export type NetworkHandlers = Handlers<typeof networkCalls>;

export type Context = Pick<JobContext, "store" | "remember">;

export function openModel({ store, remember }: Context, version: number): Promise<StoredModel> {
  return remember("model", version, () => loadStoredModel(store, version));
}

export function openData(
  { store, remember }: Context,
  version: number,
  slot = "data",
): Promise<Table> {
  return remember(slot, version, () => loadTable(store, version));
}

/** Publishes a change to the model that was read from `base`. */
export async function saveChange(
  { store }: Context,
  base: number,
  changed: StoredModel,
  note: string,
): Promise<Item> {
  const { item } = await store.readVersion(base);
  return store.addVersion(item, await packModel(store, changed, note), { base });
}
