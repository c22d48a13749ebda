import { defineStore } from "pinia";
import { shallowRef } from "vue";
import type { Item, ItemKind, TrashedItem } from "../../main/store/types";
import { call, onEvent } from "../ipc/gateway";
import { showToast } from "../ui/toasts";
import { flushEdits } from "./autosave";

/** The project's items. The list follows the store, whoever changes it. */
export const useItems = defineStore("items", () => {
  const all = shallowRef<Item[]>([]);
  const trash = shallowRef<TrashedItem[]>([]);
  onEvent("items", (lists) => ([all.value, trash.value] = [lists.items, lists.trash]));

  const ofKind = (kind: ItemKind): Item[] => all.value.filter((item) => item.kind === kind);
  const byId = (id: number | undefined): Item | undefined =>
    all.value.find((item) => item.id === id);

  async function refresh(): Promise<void> {
    all.value = await call("items.list", {});
    trash.value = await call("trash.list", {});
  }

  const restore = ({ id }: Item): Promise<Item> => call("items.restore", { item: id });

  async function remove({ id, name }: Item): Promise<void> {
    await flushEdits();
    await call("items.delete", { item: id });
    showToast(`Deleted ${name}`, { title: "Undo", run: () => call("items.restore", { item: id }) });
  }

  return { all, trash, ofKind, byId, refresh, remove, restore };
});
