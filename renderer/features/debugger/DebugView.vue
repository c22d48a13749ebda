<script setup lang="ts">
import { Bug, RotateCcw } from "@lucide/vue";
import { computed, useTemplateRef, watch } from "vue";
import { countOf, describeNotice } from "../../../core/base";
import type { Digest } from "../../../core/rules";
import { useCommands } from "../../shell/commands";
import EmptyState from "../../ui/EmptyState.vue";
import { formatKeys } from "../../ui/keys";
import SplitView from "../../ui/SplitView.vue";
import ToolbarProgress from "../../ui/ToolbarProgress.vue";
import UiButton from "../../ui/UiButton.vue";
import UiNotice from "../../ui/UiNotice.vue";
import FaultNotice from "../runs/results/FaultNotice.vue";
import RowChooser from "./controls/RowChooser.vue";
import RunTimeline from "./controls/RunTimeline.vue";
import StepButtons from "./controls/StepButtons.vue";
import ExplanationPane from "./explain/ExplanationPane.vue";
import EventPanels from "./panels/EventPanels.vue";
import StatePanels from "./panels/StatePanels.vue";
import ReplayBar from "./replay/ReplayBar.vue";
import { provideDebugger } from "./session/context";
import type { Debugger } from "./session/debugger";
import { useSteppingKeys } from "./session/keys";
import DebugSource from "./source/DebugSource.vue";

const RESTART_KEYS = "Mod+Shift+F5";

// The whole debugger, for a recording from anywhere: its owner calls `debug.open`, again on `restart`.
// The slot `tools` ends the toolbar, `notice` is above the source, and
// `waiting` stands in for the panels while there is no recording.
const props = defineProps<{ debug: Debugger; note?: string; readonly?: boolean }>();
const text = defineModel<string>({ required: true });
const emit = defineEmits<{ restart: []; reviewed: [digest: Digest] }>();

const { recorded, moment, fault, isRecording, session } = props.debug;
provideDebugger(props.debug);
useSteppingKeys(props.debug);
useCommands([
  {
    id: "debug.restart",
    title: "Restart Debugging",
    menu: "Run",
    keys: RESTART_KEYS,
    run: () => emit("restart"),
  },
]);

const source = useTemplateRef<InstanceType<typeof DebugSource>>("source");
const ruleset = computed(() => source.value?.digest?.ruleset);
watch(
  () => source.value?.digest,
  (digest) => digest && emit("reviewed", digest),
);
const overview = computed(() => moment.value && recorded.value?.overview);
const error = computed(() => fault.value ?? overview.value?.error);
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <StepButtons />
      <UiButton
        quiet
        :icon="RotateCcw"
        :label="`Restart (${formatKeys(RESTART_KEYS)})`"
        @click="emit('restart')"
      />
      <RowChooser v-if="overview && overview.rows > 1" :rows="overview.rows" />
      <span class="grow" />
      <slot name="tools" :ruleset />
      <ToolbarProgress v-if="isRecording" label="Recording the run" />
    </div>
    <RunTimeline v-if="recorded && moment" :recorded :moment />
    <div
      v-if="error || note || $slots.notice || overview?.notices.length"
      class="stack notices"
      tabindex="0"
      role="group"
      aria-label="Notices"
    >
      <FaultNotice v-if="error" :fault="error" @jump="source?.showLine($event)" />
      <slot name="notice" />
      <UiNotice v-if="note">{{ note }}</UiNotice>
      <details v-if="overview?.notices.length">
        <summary class="hint">
          {{ countOf(overview.notices.length, "warning") }} from this run
        </summary>
        <p v-for="notice in overview.notices" :key="notice.message" class="hint">
          {{ describeNotice(notice) }}
        </p>
      </details>
    </div>
    <SplitView :second="45">
      <template #first>
        <SplitView vertical :second="36">
          <template #first>
            <DebugSource ref="source" v-model="text" class="source" :readonly />
            <ReplayBar v-if="overview" :overview :text />
          </template>
          <template #second>
            <StatePanels v-if="overview" :overview />
            <p v-else class="padded muted">
              Once a run is recorded, its values and facts show here.
            </p>
          </template>
        </SplitView>
      </template>
      <template #second>
        <template v-if="overview"
          ><ExplanationPane class="explanation" /><EventPanels :digest="source?.digest"
        /></template>
        <EmptyState v-else-if="isRecording" title="Recording the run">
          Every step is kept, so that you can go back as well as forwards.
          <template #actions><UiButton @click="session.end()">Cancel</UiButton></template>
        </EmptyState>
        <slot v-else name="waiting" :ruleset :show-line="source?.showLine">
          <EmptyState :icon="Bug" title="No run is recorded">
            {{
              fault
                ? "Mend what the message names, then start again."
                : "The recording was cancelled."
            }}
            <template #actions
              ><UiButton primary @click="emit('restart')">Start again</UiButton></template
            >
          </EmptyState>
        </slot>
      </template>
    </SplitView>
  </div>
</template>

<style scoped>
.notices {
  flex: none;
  gap: 6px;
  max-height: 25%;
  padding: 6px 16px;
  overflow: auto;
  border-bottom: 1px solid var(--border);
}
.notices details[open] > summary {
  margin-bottom: 4px;
}
.source,
.explanation {
  flex: 1;
  height: auto;
}
</style>
