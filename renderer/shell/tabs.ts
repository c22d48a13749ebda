import { defineStore } from "pinia";
import { computed, inject, type InjectionKey, reactive, ref, type Ref, watch } from "vue";
import * as z from "zod/mini";
import type { Item } from "../../main/store/types";
import { finishTyping, useStoredState } from "../project/autosave";
import { useItems } from "../project/items";

/**
 * Every prop that a tab may give its page. Tabs come from the project, and Vue would set any other,
 * such as `innerHTML`, on the page's element.
 */
const propsSchema = z.partial(
  z.object({
    rows: z.array(z.int().check(z.nonnegative())),
    rowsLabel: z.string(),
    showsLastColumn: z.boolean(),
    line: z.int(),
    launch: z.unknown(),
    shows: z.string(),
  }),
);

const tabSchema = z.object({
  id: z.string(),
  page: z.string(),
  item: z.optional(z.number()),
  /** Shown before the item's name, or alone. */
  title: z.optional(z.string()),
  props: z.optional(propsSchema),
});
const layoutSchema = z.catch(z.object({ tabs: z.array(tabSchema), active: z.string() }), () => ({
  tabs: [],
  active: "",
}));

export type Tab = z.output<typeof tabSchema>;

/** The open tabs, which are kept in the project. A tab closes when its item is deleted. */
export const useTabs = defineStore("tabs", () => {
  const items = useItems();
  const { state: layout, loaded } = useStoredState(null, "tabs", (stored) =>
    layoutSchema.parse(stored),
  );
  const all = computed(() =>
    layout.value.tabs.filter((tab) => tab.item === undefined || items.byId(tab.item)),
  );
  const active = computed(
    () => all.value.find((tab) => tab.id === layout.value.active) ?? all.value.at(-1),
  );
  /** Goes up whenever a tab is opened, as opposed to picked from the strip. */
  const openings = ref(0);
  /** By tab, what has happened in it since the user last looked, such as "2 alerts". */
  const news = reactive(new Map<string, string>());

  watch(
    () => items.all,
    (now, before) => {
      const gone = before.filter(({ id }) => !now.some((item) => item.id === id));
      for (const tab of [...layout.value.tabs])
        if (gone.some(({ id }) => id === tab.item)) close(tab.id);
    },
  );

  /** There is one tab for a page and item: opening it again shows it, with the new props. */
  function open(tab: Omit<Tab, "id">): void {
    const id = `${tab.page}:${tab.item ?? ""}`;
    const existing = layout.value.tabs.find((other) => other.id === id);
    if (existing) Object.assign(existing, tab);
    else layout.value.tabs.push({ id, ...tab });
    select(id);
    openings.value++;
  }

  function openItem(item: Pick<Item, "id" | "kind">, props?: Tab["props"]): void {
    open({ page: item.kind, item: item.id, ...(props && { props }) });
  }

  function select(id: string): void {
    layout.value.active = id;
  }

  function close(id: string): void {
    const { tabs } = layout.value;
    const index = tabs.findIndex((tab) => tab.id === id);
    if (index < 0) return;
    tabs.splice(index, 1);
    news.delete(id);
    if (layout.value.active === id) select((tabs[index] ?? tabs[index - 1])?.id ?? "");
  }

  /** Closes tabs for the user. One stays open to show why a half-typed value is refused. */
  async function dismiss(...ids: string[]): Promise<void> {
    const isRefused = (await finishTyping()) !== undefined;
    ids.filter((id) => !isRefused || id !== active.value?.id).forEach(close);
  }

  function cycle(step: number): void {
    if (active.value)
      select(all.value.at((all.value.indexOf(active.value) + step) % all.value.length)!.id);
  }

  function titleOf({ title, item }: Tab): string {
    return [title, items.byId(item)?.name].filter(Boolean).join(" ");
  }

  return {
    all,
    active,
    openings,
    news,
    loaded,
    open,
    openItem,
    select,
    close,
    dismiss,
    cycle,
    titleOf,
  };
});

export interface OwnTab {
  /** A tab's view stays mounted while another tab shows. */
  isActive: Ref<boolean>;
  close(): void;
}

export const OWN_TAB: InjectionKey<OwnTab> = Symbol("tab");

/** The tab that a component is in. */
export function useOwnTab(): OwnTab | undefined {
  return inject(OWN_TAB, undefined);
}
