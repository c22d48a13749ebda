<script setup lang="ts">
import { computed } from "vue";
import type { ProjectInfo } from "../../main/ipc/calls/shell";
import type { ItemKind } from "../../main/store/types";
import { useItems } from "../project/items";
import { formatKeys } from "../ui/keys";
import UiButton from "../ui/UiButton.vue";
import { findCommand, runCommand } from "./commands";
import { pages, sections } from "./features";
import { useTabs } from "./tabs";

defineProps<{ project: ProjectInfo }>();

const STEPS: Record<ItemKind, [title: string, text: string]> = {
  table: ["Bring in your data", "Drop a spreadsheet or a text file on this window."],
  model: ["Train a model", "Pick a column to predict and watch it being learnt."],
  ruleset: ["Write and debug rules", "Use data and models, and ask why a rule did not fire."],
  spiking: ["Simulate spikes", "Wire spiking neurons and follow each event."],
  agent: ["Watch live data", "Get alerts from a growing file, by models and rules."],
};

const items = useItems();
const tabs = useTabs();
const steps = computed(() =>
  sections.map(({ kind, add }) => ({
    kind,
    command: findCommand(add[0]),
    first: items.ofKind(kind).at(0),
  })),
);
</script>

<template>
  <div class="scroll start" data-start-page>
    <div class="stack sheet">
      <h2>{{ project.isExample ? "Welcome to Reckon" : project.name }}</h2>
      <p class="muted">
        {{
          project.isExample
            ? "This example project is yours to try things in."
            : "Everything that you add is kept in this one project file."
        }}
      </p>
      <ul class="card divided">
        <li v-for="{ kind, command, first } in steps" :key="kind" class="row">
          <span class="icon"><component :is="pages.get(kind)?.icon" :size="18" /></span>
          <div class="grow">
            <h3>{{ STEPS[kind][0] }}</h3>
            <p class="muted">{{ STEPS[kind][1] }}</p>
          </div>
          <button v-if="first" class="link truncate open" @click="tabs.openItem(first)">
            Open {{ first.name }}
          </button>
          <UiButton
            v-if="command"
            class="add"
            :primary="kind === 'table'"
            @click="runCommand(command.id)"
            >{{ command.title }}</UiButton
          >
        </li>
      </ul>
      <p class="muted">
        <kbd>{{ formatKeys("Mod+K") }}</kbd> finds any item or command, and <kbd>F1</kbd> opens
        <button class="link" @click="runCommand('manual.open')">the manual</button>.
        <template v-if="project.isExample"
          >For your own work,
          <button class="link" @click="runCommand('project.new')">start a new project</button
          >.</template
        >
      </p>
      <p class="muted">
        For git,
        <button class="link" @click="runCommand('folder.writeAs')">
          write this project as a folder
        </button>
        of text, or
        <button class="link" @click="runCommand('project.openFolder')">open a folder</button>.
      </p>
    </div>
  </div>
</template>

<style scoped>
.start {
  display: grid;
  padding: 24px;
  outline: none;
}
.sheet {
  width: min(820px, 100%);
  margin: auto;
}
h2 {
  margin-bottom: -6px;
  font-size: 22px;
  letter-spacing: -0.01em;
}
.card {
  margin: 8px 0;
  padding: 0;
}
li {
  gap: 12px;
  padding: 14px 16px;
}
.icon {
  display: grid;
  padding: 8px;
  border-radius: 8px;
  background: var(--accent-soft);
  color: var(--accent-text);
}
.open {
  max-width: 150px;
  min-height: 24px;
}
.add {
  width: 172px;
}
p .link {
  text-decoration: underline;
}
</style>
