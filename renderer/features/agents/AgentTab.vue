<script setup lang="ts">
import { FileText, Plus, Upload, Workflow } from "@lucide/vue";
import { computed, ref } from "vue";
import { MOST_NODES, type NodeType } from "../../../core/agents";
import type { Item } from "../../../main/store/types";
import { useSession } from "../../ipc/work";
import { usePaletteEntries } from "../../shell/commands";
import { useHistory, useUndoOffer } from "../../shell/undo";
import UndoButtons from "../../shell/UndoButtons.vue";
import EmptyState from "../../ui/EmptyState.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import SplitView from "../../ui/SplitView.vue";
import UiButton from "../../ui/UiButton.vue";
import UiMenu from "../../ui/UiMenu.vue";
import UiNotice from "../../ui/UiNotice.vue";
import AgentCanvas from "./design/AgentCanvas.vue";
import { useAgentDocument } from "./design/document";
import { addNode, removePart } from "./design/edits";
import { agentForFile, FIRST_CONDITION } from "./design/firstAgent";
import { chooseFileToFollow, followedBy, previewRequest } from "./design/followedFiles";
import { adviceFor, NODE_TYPES, whyNotReady } from "./design/nodeTypes";
import SourcePreview from "./design/SourcePreview.vue";
import { exportAgent } from "./exportAgent";
import { agentRun } from "./live/agentRun";
import RunControls from "./live/RunControls.vue";
import RunMonitor from "./live/RunMonitor.vue";
import SettingsPane from "./settings/SettingsPane.vue";

/** In per cent. The canvas needs no more room in a tall window. */
const MONITOR_SHARE = innerHeight > 900 ? 68 : 58;

const props = defineProps<{
  item: Item;
  /** The node whose settings show at first. */
  shows?: string;
}>();

const { agent, error: unreadable, timeline } = useAgentDocument(props.item);
const run = agentRun(props.item.id);
const { view, history, started, options, error } = run;
const selected = ref<string | number | undefined>(props.shows);
/** Looks into files and rulesets, also while the agent runs. */
const session = useSession();
const locked = computed(() => run.state.value !== "idle");
useHistory(timeline, () => !locked.value);
const offerUndo = useUndoOffer();
const unfinished = computed(() => agent.value && whyNotReady(agent.value));
const advice = computed(() => adviceFor(agent.value!));
const replays = computed(() =>
  agent.value!.nodes.some((node) => node.settings.type === "source" && !followedBy(node)),
);
const previewed = computed(() => agent.value!.nodes.map(previewRequest).find(Boolean));
/** A source that is being set up shows its rows in place of the alerts. */
const previewedSource = computed(() => {
  const node = agent.value!.nodes.find(({ name }) => name === selected.value);
  return node && !locked.value ? previewRequest(node) : undefined;
});
const writes = computed(() =>
  agent.value!.nodes.some(({ settings }) => settings.type === "output" && settings.file),
);
const additions = Object.entries(NODE_TYPES).map(([type, { title }]) => ({
  title,
  enabled: () => !locked.value && (agent.value?.nodes.length ?? Infinity) < MOST_NODES,
  run: () => add(type as NodeType),
}));
usePaletteEntries(
  () => "Add node",
  () => additions,
);

function add(type: NodeType): void {
  const { nodes } = agent.value!;
  const canLead = nodes.filter(({ settings }) => settings.type !== "output");
  const previous = canLead.find(({ name }) => name === selected.value) ?? canLead.at(-1);
  selected.value = addNode(agent.value!, type, previous).name;
}

/** The settings are locked during a run, so they give their room to the alerts. */
async function start(): Promise<void> {
  selected.value = undefined;
  await run.start(agent.value!);
}

async function watchLog(): Promise<void> {
  const file = await chooseFileToFollow();
  if (file) {
    agent.value = await agentForFile(file);
    selected.value = FIRST_CONDITION;
  }
}

function remove(chosen: string | number): void {
  const undo = removePart(agent.value!, chosen);
  selected.value = undefined;
  offerUndo(`Removed ${typeof chosen === "string" ? chosen : "the link"}`, undo);
}

function countOf(from: string, to: string): number | undefined {
  return view.value?.counts[
    started.value!.links.findIndex((link) => link.from === from && link.to === to)
  ];
}
</script>

<template>
  <div class="view">
    <EmptyState v-if="unreadable" title="The agent cannot be read">{{ unreadable }}</EmptyState>
    <ProgressBar v-else-if="!agent" label="Opening the agent" />
    <EmptyState v-else-if="agent.nodes.length === 0" :icon="Workflow" title="Wire up a monitor">
      An agent passes each row of a table or a growing file through tests, models and rules, and
      raises alerts.
      <template #actions>
        <UiButton primary :icon="FileText" @click="watchLog">Watch a log…</UiButton>
        <UiButton :icon="Plus" @click="add('source')">Add a source</UiButton>
      </template>
    </EmptyState>
    <template v-else>
      <div class="toolbar">
        <RunControls :run :replays :writes :can-start="locked || !unfinished" @start="start" />
        <span class="grow" />
        <UndoButtons />
        <UiMenu :entries="additions">
          <UiButton :icon="Plus" :disabled="locked || agent.nodes.length >= MOST_NODES"
            >Add node</UiButton
          >
        </UiMenu>
        <UiButton :icon="Upload" :disabled="Boolean(unfinished)" @click="exportAgent(item)"
          >Export</UiButton
        >
      </div>
      <div class="columns grow">
        <SplitView vertical :second="MONITOR_SHARE">
          <template #first>
            <div class="columns grow">
              <AgentCanvas
                v-model="agent"
                v-model:selected="selected"
                :count-of
                :locked
                @remove="remove"
              />
            </div>
          </template>
          <template #second>
            <UiNotice v-if="unfinished && !locked" class="notice">{{ unfinished }}</UiNotice>
            <UiNotice v-else-if="error" tone="error" class="notice">{{ error }}</UiNotice>
            <SourcePreview v-if="previewedSource" :request="previewedSource" :session />
            <RunMonitor
              v-else-if="view || history.alertCount > 0"
              v-model:notifies="options.notifies"
              :view
              :history
              :agent="started ?? agent"
              @more="run.showOlder"
            />
            <ProgressBar v-else-if="locked" label="Starting the agent" />
            <SourcePreview v-else-if="previewed" :request="previewed" :session />
            <EmptyState v-else :title="advice.title">{{ advice.text }}</EmptyState>
          </template>
        </SplitView>
        <SettingsPane
          v-model="agent"
          v-model:selected="selected"
          :locked
          :session
          @remove="remove(selected!)"
        />
      </div>
    </template>
  </div>
</template>

<style scoped>
.notice {
  margin: 10px 16px 4px;
}
</style>
