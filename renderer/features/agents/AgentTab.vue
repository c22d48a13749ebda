<script setup lang="ts">
import { FolderOutput, Plus, Workflow } from "@lucide/vue";
import { computed, ref } from "vue";
import { MOST_NODES, type NodeType } from "../../../core/agents/definition/agentSchema";
import { refuseAgent } from "../../../core/agents/definition/wiringSchema";
import type { Item } from "../../../main/store/types";
import EmptyState from "../../ui/EmptyState.vue";
import SplitView from "../../ui/SplitView.vue";
import { showToast } from "../../ui/toasts";
import UiButton from "../../ui/UiButton.vue";
import UiMenu from "../../ui/UiMenu.vue";
import UiNotice from "../../ui/UiNotice.vue";
import AgentCanvas from "./design/AgentCanvas.vue";
import { useAgentDocument } from "./design/document";
import { addNode, removePart } from "./design/edits";
import { NODE_TYPES } from "./design/nodeTypes";
import { exportAgent } from "./exportAgent";
import RunControls from "./live/RunControls.vue";
import RunMonitor from "./live/RunMonitor.vue";
import { useAgentRun } from "./live/useAgentRun";
import SettingsPane from "./settings/SettingsPane.vue";

const props = defineProps<{ item: Item }>();

const { agent, error: unreadable } = useAgentDocument(props.item);
const run = useAgentRun(() => props.item);
const { view, started, options, error } = run;
const selected = ref<string | number>();
const locked = computed(() => run.state.value !== "idle");
const unfinished = computed(() => agent.value && refuseAgent(agent.value));
const replays = computed(() =>
  agent.value!.nodes.some(
    ({ settings, item }) => settings.type === "source" && (item !== null || !settings.file),
  ),
);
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
  <EmptyState v-if="unreadable" title="The agent cannot be read">{{ unreadable }}</EmptyState>
  <EmptyState v-else-if="agent?.nodes.length === 0" :icon="Workflow" title="Wire up a monitor">
    An agent passes each row of a table or a growing file through window tests, models and rules,
    and raises alerts.
    <template #actions
      ><UiButton primary :icon="Plus" @click="add('source')">Add a source</UiButton></template
    >
  </EmptyState>
  <div v-else-if="agent" class="view">
    <div class="toolbar">
      <RunControls :run :replays :can-start="locked || !unfinished" @start="run.start(agent)" />
      <span class="grow" />
      <UiMenu :entries="additions">
        <UiButton :icon="Plus" :disabled="locked || agent.nodes.length >= MOST_NODES"
          >Add node</UiButton
        >
      </UiMenu>
      <UiButton
        quiet
        :icon="FolderOutput"
        :disabled="Boolean(unfinished)"
        @click="exportAgent(item)"
        >Export…</UiButton
      >
    </div>
    <UiNotice v-if="error" tone="error" class="notice">{{ error }}</UiNotice>
    <div class="body">
      <SplitView vertical :second="55">
        <template #first>
          <div class="body">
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
          <RunMonitor
            v-if="view && started"
            v-model:notifies="options.notifies"
            :view
            :agent="started"
            @open="run.debug"
          />
          <EmptyState v-else-if="locked" title="Starting…" />
          <EmptyState v-else-if="unfinished" title="Not ready to start">{{
            unfinished
          }}</EmptyState>
          <EmptyState v-else title="Press Start to see alerts and live charts">
            Click a node to set it up. To link two nodes, drag from the dot of one to the other.
          </EmptyState>
        </template>
      </SplitView>
      <SettingsPane
        v-model="agent"
        v-model:selected="selected"
        :locked
        @remove="remove(selected!)"
      />
    </div>
  </div>
</template>

<style scoped>
.body {
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
.notice {
  flex: none;
  margin: 8px 16px;
}
</style>
