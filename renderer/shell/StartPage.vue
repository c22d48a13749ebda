<script setup lang="ts">
import { ArrowRight, Upload } from "@lucide/vue";
import { computed } from "vue";
import type { ProjectInfo } from "../../main/ipc/calls/shell";
import type { Item, ItemKind } from "../../main/store/types";
import { useItems } from "../project/items";
import { formatKeys } from "../ui/keys";
import UiButton from "../ui/UiButton.vue";
import UiMenu from "../ui/UiMenu.vue";
import { type Command, findCommand, runCommand } from "./commands";
import { pages, sections } from "./features";
import { useTabs } from "./tabs";

const props = defineProps<{ project: ProjectInfo }>();

/** The main path, before the export. In the example, it follows the loans. */
const STEPS = [
  {
    kind: "table",
    title: "Bring in your data",
    text: "Drop a spreadsheet on this window, as untidy as it is.",
    example: "loans",
  },
  {
    kind: "model",
    title: "Train a model",
    text: "Pick a column to predict. See how well it does on rows held back.",
    example: "repayment",
  },
  {
    kind: "ruleset",
    title: "Decide, and ask why",
    text: "Rules turn the model’s score into a decision, and give their reasons.",
    example: "Credit",
  },
] as const;
const OTHERS = [
  { kind: "agent", title: "Watch live data", text: "Get alerts from a growing file." },
  { kind: "spiking", title: "Simulate spikes", text: "Wire neurons and follow each event." },
] as const;

const items = useItems();
const tabs = useTabs();

const inExample = (kind: ItemKind, name?: string): Item | undefined =>
  items.ofKind(kind).find((item) => props.project.isExample && item.name === name);
const commandOf = (kind: ItemKind): Command | undefined =>
  findCommand(sections.find((section) => section.kind === kind)!.add[0]);

const steps = computed(() =>
  STEPS.map((step) => ({
    ...step,
    command: commandOf(step.kind),
    item: inExample(step.kind, step.example) ?? items.ofKind(step.kind).at(0),
  })),
);
/** The first step that the project has nothing for. */
const next = computed(() => (steps.value.find(({ item }) => !item) ?? steps.value[0]).kind);

const deployable = computed(() =>
  sections.toReversed().flatMap(({ kind, deploy }) =>
    deploy
      ? items.ofKind(kind).map((item) => ({
          title: `The ${kind} ${item.name}…`,
          run: () => deploy(item),
        }))
      : [],
  ),
);

/** The debugger at a declined request of the example, while the project has what that takes. */
const explanation = computed(() => {
  const [rules, table] = [inExample("ruleset", "Credit"), inExample("table", "requests")];
  if (!rules || !table) return undefined;
  const launch = { table: table.id, row: 43, topic: { variable: "decision" } };
  return { page: "debugger", item: rules.id, title: "Debug", props: { launch } };
});
</script>

<template>
  <div class="scroll start" data-start-page>
    <div class="stack sheet">
      <header class="stack dense">
        <p class="medium muted truncate">
          {{ project.isExample ? "Welcome to Reckon" : project.name }}
        </p>
        <h2>From a spreadsheet to a decision that explains itself</h2>
        <p v-if="project.isExample" class="row wrap lead">
          <UiButton primary :disabled="!explanation" @click="tabs.open(explanation!)">
            See a loan decision explain itself
          </UiButton>
          <span class="muted">
            This example is yours to try things in. For your own work,
            <button class="link" @click="runCommand('project.new')">start a new project</button>.
          </span>
        </p>
      </header>

      <ol class="path">
        <li v-for="{ kind, title, text, command, item } in steps" :key="kind" class="card">
          <span class="icon"><component :is="pages.get(kind)?.icon" :size="18" /></span>
          <h3>{{ title }}</h3>
          <p class="muted">{{ text }}</p>
          <UiButton
            v-if="command"
            :primary="kind === next && !project.isExample"
            @click="runCommand(command.id)"
            >{{ command.title }}</UiButton
          >
          <button v-if="item" class="link truncate" @click="tabs.openItem(item)">
            Open {{ item.name }}
          </button>
          <ArrowRight class="arrow muted" :size="14" aria-hidden="true" />
        </li>
        <li class="card">
          <span class="icon"><Upload :size="18" /></span>
          <h3>Deploy it</h3>
          <p class="muted">As Python, SQL, JavaScript or ONNX that runs without Reckon.</p>
          <UiMenu :entries="deployable">
            <UiButton :disabled="deployable.length === 0">Export…</UiButton>
          </UiMenu>
        </li>
      </ol>

      <ul class="pair">
        <li v-for="{ kind, title, text } in OTHERS" :key="kind" class="row other">
          <component :is="pages.get(kind)?.icon" class="muted" :size="18" />
          <div>
            <h3>{{ title }}</h3>
            <p class="muted">{{ text }}</p>
            <button class="link" @click="runCommand(commandOf(kind)!.id)">
              {{ commandOf(kind)?.title }}
            </button>
          </div>
        </li>
      </ul>

      <footer class="stack dense muted">
        <p>
          <kbd>{{ formatKeys("Mod+K") }}</kbd> finds any item or command, and <kbd>F1</kbd> opens
          <button class="link" @click="runCommand('manual.open')">the manual</button>.
        </p>
        <p>
          A project is one file. For git,
          <button class="link" @click="runCommand('folder.writeAs')">
            write this project as a folder
          </button>
          of text, or
          <button class="link" @click="runCommand('project.openFolder')">open a folder</button>.
        </p>
      </footer>
    </div>
  </div>
</template>

<style scoped>
.start {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  padding: 24px;
  outline: none;
}
.sheet {
  gap: 24px;
  width: min(940px, 100%);
  margin: auto;
}
h2 {
  font-size: 24px;
  line-height: 1.25;
  letter-spacing: -0.015em;
}
.lead {
  gap: 8px 12px;
  margin-top: 10px;
}
.path {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(160px, 1fr));
  gap: 8px 22px;
}
/* The cards share their rows, so that their buttons line up. */
.card {
  position: relative;
  display: grid;
  grid-row: span 5;
  grid-template: subgrid / minmax(0, 1fr);
  padding: 14px;
}
.icon {
  display: grid;
  justify-self: start;
  padding: 8px;
  border-radius: 8px;
  background: var(--accent-soft);
  color: var(--accent-text);
}
.card > p {
  margin: -4px 0 4px;
}
.card > .link {
  min-height: 24px;
  margin-bottom: -4px;
}
.arrow {
  position: absolute;
  top: 24px;
  right: -19px;
}
.pair {
  gap: 22px;
}
.other {
  gap: 12px;
  align-items: start;
  padding: 0 15px;
}
footer {
  padding-top: 16px;
  border-top: 1px solid var(--border);
}
p .link {
  text-decoration: underline;
}
</style>
