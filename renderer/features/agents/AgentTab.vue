<script setup lang="ts">
import { FileText, Plus, Upload, Workflow } from "@lucide/vue";
import { computed, ref } from "vue";
import { MOST_NODES, type NodeType } from "../../../core/agents/definition/agentSchema";
import type { Item } from "../../../main/store/types";
import { useSession } from "../../ipc/work";
import EmptyState from "../../ui/EmptyState.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import SplitView from "../../ui/SplitView.vue";
import { showToast } from "../../ui/toasts";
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
import RunControls from "./live/RunControls.vue";
import RunMonitor from "./live/RunMonitor.vue";
import { useAgentRun } from "./live/useAgentRun";
import SettingsPane from "./settings/SettingsPane.vue";

/** In per cent. The canvas needs no more room in a tall window. */
const MONITOR_SHARE = innerHeight > 900 ? 68 : 58;

const props = defineProps<{
  item: Item;
  /** The node whose settings show at first. */
  shows?: string;
}>();

const { agent, error: unreadable } = useAgentDocument(props.item);
const run = useAgentRun(() => props.item);
const { view, started, options, error } = run;
const selected = ref<string | number | undefined>(props.shows);
/** Looks into files and rulesets, also while the agent runs. */
const session = useSession();
const locked = computed(() => run.state.value !== "idle");
const unfinished = computed(() => agent.value && whyNotReady(agent.value));
const advice = computed(() => adviceFor(agent.value!));
const replays = computed(() =>
  agent.value!.nodes.some((node) => node.settings.type === "source" && !followedBy(node)),
);
const previewed = computed(() => agent.value!.nodes.map(previewRequest).find(Boolean));
const additions = Object.entries(NODE_TYPES).map(([type, { title }]) => ({
  title,
  run: () => add(type as NodeType),
}));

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
  showToast(`Removed ${typeof chosen === "string" ? chosen : "the link"}`, {
    title: "Undo",
    run: undo,
  });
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
        <RunControls :run :replays :can-start="locked || !unfinished" @start="start" />
        <span class="grow" />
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
            <RunMonitor
              v-if="view && started"
              v-model:notifies="options.notifies"
              :view
              :agent="started"
              @open="run.debug"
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
  flex: none;
  margin: 10px 16px 4px;
}
</style>
