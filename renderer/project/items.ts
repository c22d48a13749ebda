import { defineStore } from "pinia";
import { computed, shallowRef } from "vue";
import type { Item, ItemKind, ItemLists } from "../../main/store/types";
import { call, onEvent } from "../ipc/gateway";
import { flushEdits } from "./autosave";
import { offerUndo, projectTimeline } from "./history";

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

  async function remove(item: Item): Promise<void> {
    const redo = async (): Promise<void> => {
      await flushEdits();
      await call("items.delete", { item: item.id });
    };
    await redo();
    const undo = (): Promise<Item> => restore(item);
    projectTimeline.record({
      title: `Delete ${item.name}`,
      undo,
      redo,
      allows: (way) => (way === "undo" ? trash : all).value.some(({ id }) => id === item.id),
    });
    offerUndo(`Deleted ${item.name}`, undo);
  }

  async function rename({ id, name: old }: Item, name: string): Promise<void> {
    const to = (wanted: string) => async (): Promise<void> => {
      await flushEdits();
      await call("items.rename", { item: id, name: wanted });
    };
    if (name === old) return;
    await to(name)();
    const isFree = (wanted: string): boolean =>
      !all.value.some((other) => other.kind === byId(id)?.kind && other.name === wanted);
    projectTimeline.record({
      title: `Rename ${old} to ${name}`,
      undo: to(old),
      redo: to(name),
      allows: (way) => byId(id) !== undefined && isFree(way === "undo" ? old : name),
    });
  }

  return { all, trash, ofKind, byId, isStale, refresh, remove, rename, restore };
});
