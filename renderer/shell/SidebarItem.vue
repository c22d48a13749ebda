<script setup lang="ts">
import { Ellipsis, History } from "@lucide/vue";
import { computed, nextTick, ref, useTemplateRef } from "vue";
import type { Item } from "../../main/store/types";
import { call } from "../ipc/gateway";
import { startJob } from "../ipc/work";
import { flushEdits } from "../project/autosave";
import { mayDelete } from "../project/dependants";
import { useItems } from "../project/items";
import { openDialog } from "../ui/dialogs";
import NameDialog from "../ui/NameDialog.vue";
import { showToast } from "../ui/toasts";
import UiButton from "../ui/UiButton.vue";
import UiMenu from "../ui/UiMenu.vue";
import { usePaletteEntries } from "./commands";
import type { Section } from "./feature";
import { pages } from "./features";
import { focusPage } from "./focus";
import { useTabs } from "./tabs";

const props = defineProps<{ item: Item; section: Section }>();

const items = useItems();
const tabs = useTabs();
const button = useTemplateRef("button");
const menuOpen = ref(false);
const isCurrent = computed(() => tabs.active?.item === props.item.id);
const mark = computed(() => props.section.mark?.(props.item));

// The menu's button is no stop for Tab, so a closed menu gives the focus to the row.
function returnFocus(): void {
  button.value?.focus();
}

const entries = computed(() => [
  ...(props.section.deploy
    ? [{ title: "Export…", run: () => props.section.deploy?.(props.item) }]
    : []),
  ...(props.section.actions?.(props.item) ?? []),
  { title: "Rename…", keys: "F2", run: rename },
  { title: "Duplicate", run: duplicate },
  { title: "Copy to Another Project…", run: copy },
  { title: "Delete", keys: "Del", run: remove },
]);
usePaletteEntries(
  () => props.item.name,
  () => (isCurrent.value ? entries.value : []),
);

/** By keyboard, the focus goes along. */
async function open({ detail: clicks }: MouseEvent): Promise<void> {
  tabs.openItem(props.item);
  await nextTick();
  if (clicks === 0) focusPage();
}

/** The focus stays in the list. */
async function remove(): Promise<void> {
  if (!(await mayDelete(props.item))) return;
  const rows = [...document.querySelectorAll<HTMLElement>("[data-sidebar] [data-row]")];
  const index = rows.indexOf(button.value!);
  (rows[index + 1] ?? rows[index - 1])?.focus();
  await items.remove(props.item);
}

async function rename(): Promise<void> {
  const { name } = props.item;
  const apply = (typed: string): Promise<void> => items.rename(props.item, typed);
  await openDialog(NameDialog, { title: `Rename ${name}`, action: "Rename", name, apply });
}

async function duplicate(): Promise<void> {
  await flushEdits();
  tabs.openItem(await call("items.duplicate", { item: props.item.id }));
}

async function copy(): Promise<void> {
  const { id, name } = props.item;
  const project = await call("project.chooseOther", { title: `Copy ${name} to a Project` });
  if (!project) return;
  await flushEdits();
  const watching = { title: `Copying ${name}`, fraction: (done: number) => done };
  const made = await startJob("copy.item", { item: id, path: project.path }, watching).result;
  const names = new Intl.ListFormat("en-GB").format(made.map((item) => item.name).reverse());
  const openIt = (): Promise<void> => call("project.open", { path: project.path });
  showToast(`Copied ${names} to ${project.name}`, { title: "Open", run: openIt });
}
</script>

<template>
  <li
    class="hoverable"
    :class="{ current: isCurrent, open: menuOpen }"
    @contextmenu.prevent="menuOpen = true"
  >
    <button
      ref="button"
      class="row row-button"
      data-row
      :aria-current="isCurrent"
      :title="`${item.name}\n${item.caption}${items.isStale(item) ? ', out of date' : ''}${mark ? `\n${mark.title}` : ''}`"
      @click="open"
      @keydown.f2.prevent="rename"
      @keydown.delete="$event.repeat || remove()"
    >
      <component :is="pages.get(item.kind)?.icon" :size="15" class="muted" />
      <span class="truncate">{{ item.name }}</span>
      <History v-if="items.isStale(item)" :size="13" class="warning-text" aria-hidden="true" />
      <component
        :is="mark.icon"
        v-if="mark"
        :size="13"
        :class="mark.isWarning ? 'warning-text' : 'muted'"
        aria-hidden="true"
      />
    </button>
    <span class="hint caption" @click="tabs.openItem(item)"
      ><span>{{ item.caption }}</span></span
    >
    <UiMenu v-model:open="menuOpen" :entries="entries">
      <UiButton
        class="more"
        tabindex="-1"
        @focus="returnFocus"
        quiet
        small
        :icon="Ellipsis"
        :label="`Actions for ${item.name}`"
      />
    </UiMenu>
  </li>
</template>

<style scoped>
li {
  position: relative;
  display: flex;
  align-items: center;
  border-radius: var(--radius);
}
li.current {
  background: var(--selected);
}
.row-button {
  height: 28px;
  padding: 0 8px;
  border-radius: var(--radius);
}
/* A caption that does not fit wraps to a second line, which is hidden. */
.caption {
  display: flex;
  flex: 1 1 0;
  flex-wrap: wrap;
  justify-content: flex-end;
  height: 28px;
  overflow: hidden;
  line-height: 28px;
  cursor: default;
  white-space: nowrap;
}
.caption::before {
  height: 28px;
  content: "";
}
.caption span {
  padding-right: 8px;
}
li :deep(.more) {
  position: absolute;
  top: 2px;
  right: 0;
  opacity: 0;
}
li:is(:hover, :has(:focus-visible), .open) :deep(.more) {
  opacity: 1;
}
li:is(:hover, :has(:focus-visible), .open) .row-button {
  flex: 1;
  padding-right: 24px;
}
li:is(:hover, :has(:focus-visible), .open) .caption {
  display: none;
}
</style>
