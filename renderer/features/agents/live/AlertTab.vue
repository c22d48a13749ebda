<script setup lang="ts">
import { Bug } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import type { Item } from "../../../../main/store/types";
import { describeChanges, useSources } from "../../../project/changes";
import EmptyState from "../../../ui/EmptyState.vue";
import DebugView from "../../debugger/DebugView.vue";
import { Debugger } from "../../debugger/session/debugger";
import { useNotesFor } from "../../debugger/session/stored";
import { useRulesetDocument } from "../../rules/document";
import { usePlugins } from "../../runs/plugins/plugins";
import { openedAlerts } from "./alerts";

// The debugger on the cycle of an agent's ruleset that raised an alert.
const props = defineProps<{ item: Item }>();

const opened = computed(() => openedAlerts.get(props.item.id));
const text = ref("");
const sources = useSources(() => opened.value?.sources);
const note = computed(() => {
  const changes = describeChanges(sources.value);
  return changes
    ? `${opened.value?.note} It shows as it was. ${changes} since.`
    : opened.value?.note;
});
const { text: present } = useRulesetDocument(props.item.id);
const debug = new Debugger(useNotesFor(props.item.id, () => present.value !== opened.value?.text));

async function start(): Promise<void> {
  if (!opened.value) return;
  const input = {
    text: (text.value = opened.value.text),
    pinned: opened.value.sources,
    tape: opened.value.tape,
    plugins: usePlugins().paths,
  };
  const { tape, variable } = opened.value;
  const cycles = tape.steps.filter(({ block }) => block === undefined).length;
  await debug.open((session) => session.call("agents.debug", input), {
    row: tape.firstRow + cycles - 1,
    topic: variable === undefined ? undefined : { variable },
    stays: tape.steps.at(-1)?.block !== undefined,
  });
}
watch(opened, start, { immediate: true });
</script>

<template>
  <DebugView v-if="opened" v-model="text" :debug :note readonly @restart="start" />
  <EmptyState v-else :icon="Bug" title="No alert is open">
    Open the agent, and click one of its alerts.
  </EmptyState>
</template>
