<script setup lang="ts">
import { computed, ref } from "vue";
import type { Digest } from "../../../../core/rules/editor/digest";
import SplitView from "../../../ui/SplitView.vue";
import BreakpointList from "../breakpoints/BreakpointList.vue";
import { useDebugger } from "../session/context";
import AgendaList from "./AgendaList.vue";
import FactList from "./FactList.vue";
import PrintedLines from "./PrintedLines.vue";
import StepList from "./StepList.vue";
import TabbedPane from "./TabbedPane.vue";
import ValueRow from "./ValueRow.vue";
import VariableList from "./VariableList.vue";
import WatchList from "./WatchList.vue";

const props = defineProps<{ digest?: Digest; hasClasses: boolean }>();
const debug = useDebugger();
const { moment, notes, recorded } = debug;

const values = ref("variables");
const order = ref("agenda");
const memory = ref(props.hasClasses ? "facts" : "printed");
/** The share of the two lower panes: facts need room, and most where there are no variables. */
const lowerShare = !props.hasClasses ? 58 : recorded.value?.overview.variables.length ? 72 : 80;
const tabs = computed(() => ({
  values: [
    { value: "variables", title: "Variables" },
    { value: "watch", title: "Watch", count: notes.value.watches.length },
    { value: "stack", title: "Call stack" },
  ],
  order: [
    { value: "agenda", title: "Agenda" },
    { value: "steps", title: "Steps" },
    { value: "breakpoints", title: "Breakpoints", count: notes.value.breakpoints.length },
  ],
  memory: [
    {
      value: "facts",
      title: "Facts",
      count: moment.value?.factCounts.reduce((sum, { count }) => sum + count, 0),
    },
    { value: "printed", title: "Printed", count: moment.value?.printedCount },
  ],
}));
</script>

<template>
  <SplitView vertical :second="lowerShare">
    <template #first>
      <TabbedPane v-model="values" label="Values" :tabs="tabs.values">
        <VariableList v-if="values === 'variables'" />
        <WatchList v-else-if="values === 'watch'" />
        <template v-else>
          <p v-if="moment?.stack.length === 0" class="debug-note">
            No block is running at this step. The blocks and rules under way show here, innermost
            first.
          </p>
          <ol>
            <li v-for="frame in moment?.stack" :key="frame.step">
              <button
                class="debug-row"
                :title="`Go back to step ${frame.step}, which opened it`"
                @click="debug.jump(frame.step)"
              >
                <span class="badge">{{ frame.kind }}</span>
                <span class="grow truncate">{{ frame.name }}</span>
                <span v-if="frame.place" class="hint number">line&nbsp;{{ frame.place.line }}</span>
              </button>
              <ul class="locals">
                <ValueRow v-for="(value, at) in frame.locals" :key="at" :value />
              </ul>
            </li>
          </ol>
        </template>
      </TabbedPane>
    </template>
    <template #second>
      <SplitView vertical :second="hasClasses ? 56 : 36">
        <template #first>
          <TabbedPane v-model="order" label="Order of events" :tabs="tabs.order">
            <AgendaList v-if="order === 'agenda'" />
            <StepList v-else-if="order === 'steps'" />
            <BreakpointList v-else :digest />
          </TabbedPane>
        </template>
        <template #second>
          <TabbedPane v-model="memory" label="Memory and output" :tabs="tabs.memory">
            <FactList v-if="memory === 'facts'" />
            <PrintedLines v-else />
          </TabbedPane>
        </template>
      </SplitView>
    </template>
  </SplitView>
</template>

<style scoped>
.locals {
  padding-left: 12px;
}
</style>
