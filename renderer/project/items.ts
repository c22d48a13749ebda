import { defineStore } from "pinia";
import { computed, shallowRef } from "vue";
import type { Item, ItemKind, ItemLists } from "../../main/store/types";
import { call, onEvent } from "../ipc/gateway";
import { showToast } from "../ui/toasts";
import { flushEdits } from "./autosave";

/** The project's items. The lists follow the store, whoever changes it. */
export const useItems = defineStore("items", () => {
  const lists = shallowRef<ItemLists>({ items: [], trash: [], stale: [] });
  onEvent("items", (changed) => (lists.value = changed));
  const all = computed(() => lists.value.items);
  const trash = computed(() => lists.value.trash);

  const ofKind = (kind: ItemKind): Item[] => all.value.filter((item) => item.kind === kind);
  const byId = (id: number | undefined): Item | undefined =>
    all.value.find((item) => item.id === id);
  const isStale = ({ id }: Item): boolean => lists.value.stale.includes(id);

  async function refresh(): Promise<void> {
    lists.value = await call("items.listAll", {});
  }

  const restore = ({ id }: Item): Promise<Item> => call("items.restore", { item: id });

  async function remove({ id, name }: Item): Promise<void> {
    await flushEdits();
    await call("items.delete", { item: id });
    showToast(`Deleted ${name}`, { title: "Undo", run: () => call("items.restore", { item: id }) });
  }

  return { all, trash, ofKind, byId, isStale, refresh, remove, restore };
});
