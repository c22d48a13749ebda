<script setup lang="ts">
import { computed, ref } from "vue";
import type { RunOverview } from "../../../../core/rules";
import { useDebugger } from "../session/context";
import CallStack from "./CallStack.vue";
import FactList from "./FactList.vue";
import TabbedPane from "./TabbedPane.vue";
import VariableList from "./VariableList.vue";
import WatchList from "./WatchList.vue";

const props = defineProps<{ overview: RunOverview }>();
const { moment, notes } = useDebugger();

const hasClasses = computed(() => props.overview.classes.length > 0);
const shown = ref(hasClasses.value ? "facts" : "variables");
const tabs = computed(() => {
  const count = moment.value?.factCounts.reduce((sum, each) => sum + each.count, 0);
  return [
    ...(hasClasses.value || shown.value === "facts"
      ? [{ value: "facts", title: "Facts", count }]
      : []),
    { value: "variables", title: "Variables" },
    { value: "watch", title: "Watch", count: notes.value.watches.length },
    { value: "stack", title: "Call stack" },
  ];
});
</script>

<template>
  <TabbedPane v-model="shown" label="Values" :tabs>
    <FactList v-if="shown === 'facts'" />
    <VariableList v-else-if="shown === 'variables'" />
    <WatchList v-else-if="shown === 'watch'" />
    <CallStack v-else />
  </TabbedPane>
</template>
