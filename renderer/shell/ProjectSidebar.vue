<script setup lang="ts">
import { Plus, Search, Trash2 } from "@lucide/vue";
import type { ProjectInfo } from "../../main/ipc/calls/shell";
import { useItems } from "../project/items";
import UiButton from "../ui/UiButton.vue";
import UiMenu from "../ui/UiMenu.vue";
import { type Command, findCommand, runCommand } from "./commands";
import type { Section } from "./feature";
import { sections } from "./features";
import SidebarItem from "./SidebarItem.vue";

defineProps<{ project: ProjectInfo }>();

const items = useItems();
const addCommands = (section: Section): Command[] =>
  section.add.flatMap((id) => findCommand(id) ?? []);

function moveFocus(event: KeyboardEvent, step: number): void {
  const rows = [
    ...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>("[data-row]"),
  ];
  const index = rows.indexOf(event.target as HTMLElement);
  if (index < 0) return;
  event.preventDefault();
  rows[index + step]?.focus();
}
</script>

<template>
  <nav
    class="sidebar"
    aria-label="Project"
    data-sidebar
    @keydown.down="moveFocus($event, 1)"
    @keydown.up="moveFocus($event, -1)"
  >
    <header>
      <h1 class="truncate" :title="project.path">{{ project.name }}</h1>
      <UiButton
        quiet
        :icon="Search"
        label="Search items and commands"
        @click="runCommand('palette')"
      />
    </header>
    <div class="scroll">
      <section v-for="section in sections" :key="section.kind" :aria-label="section.title">
        <div class="heading">
          <h2 class="hint medium">{{ section.title }}</h2>
          <UiMenu v-if="section.add.length > 1" :entries="addCommands(section)">
            <UiButton quiet small :icon="Plus" :label="`Add to ${section.title}`" />
          </UiMenu>
          <UiButton
            v-else
            quiet
            small
            :icon="Plus"
            :label="`Add to ${section.title}`"
            @click="runCommand(section.add[0])"
          />
        </div>
        <ul v-if="items.ofKind(section.kind).length > 0">
          <SidebarItem
            v-for="item in items.ofKind(section.kind)"
            :key="item.id"
            :item="item"
            :section="section"
          />
        </ul>
        <button
          v-else
          class="list-row own-line muted truncate"
          data-row
          @click="runCommand(section.add[0])"
        >
          {{ addCommands(section)[0]?.title }}
        </button>
      </section>
    </div>
    <footer v-if="items.trash.length > 0">
      <button class="list-row row muted" data-row @click="runCommand('trash')">
        <Trash2 :size="15" aria-hidden="true" />
        <span class="grow">Trash</span>
        <span class="hint">{{ items.trash.length }}</span>
      </button>
    </footer>
  </nav>
</template>

<style scoped>
.sidebar {
  display: flex;
  flex-direction: column;
  min-height: 0;
  border-right: 1px solid var(--border);
  background: var(--surface);
}
header,
.heading {
  display: flex;
  align-items: center;
  justify-content: space-between;
}
header {
  flex: none;
  height: 36px;
  padding: 0 6px 0 16px;
}
h1 {
  font-size: var(--text-size);
}
section,
footer {
  padding: 6px 8px;
}
.heading {
  padding: 0 0 2px 8px;
}
</style>
