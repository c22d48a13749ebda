<script setup lang="ts">
import { computed, ref } from "vue";
import type { Digest } from "../../../../core/rules";
import BreakpointList from "../breakpoints/BreakpointList.vue";
import { useDebugger } from "../session/context";
import AgendaList from "./AgendaList.vue";
import PrintedLines from "./PrintedLines.vue";
import StepList from "./StepList.vue";
import TabbedPane from "./TabbedPane.vue";

// It is no taller than what it lists, so that the explanation above it has the rest.
defineProps<{ digest?: Digest }>();
const { moment, notes } = useDebugger();

const shown = ref("agenda");
const tabs = computed(() => [
  { value: "agenda", title: "Agenda" },
  { value: "steps", title: "Steps" },
  { value: "breakpoints", title: "Breakpoints", count: notes.value.breakpoints.length },
  { value: "printed", title: "Printed", count: moment.value?.printedCount },
]);
</script>

<template>
  <TabbedPane v-model="shown" class="events" label="Order of events" :tabs>
    <AgendaList v-if="shown === 'agenda'" />
    <StepList v-else-if="shown === 'steps'" />
    <BreakpointList v-else-if="shown === 'breakpoints'" :digest />
    <PrintedLines v-else />
  </TabbedPane>
</template>

<style scoped>
.events {
  flex: none;
  height: auto;
  max-height: 36%;
  border-top: 1px solid var(--border);
}
.events > :deep(.body) {
  flex: 0 1 auto;
}
</style>
