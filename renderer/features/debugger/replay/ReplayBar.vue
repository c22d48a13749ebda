<script setup lang="ts">
import { RefreshCw, X } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import type { Change, RunOverview } from "../../../../core/rules";
import { useCommands } from "../../../shell/commands";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import { useDebugger } from "../session/context";
import { describeChange } from "../words";

// What differs from the plain run: the changes that were made, and text that is not replayed yet.
const props = defineProps<{ overview: RunOverview; text: string }>();
const debug = useDebugger();

const isEdited = computed(() => props.text !== props.overview.source);
const error = ref<string>();
watch(
  () => props.text,
  () => (error.value = undefined),
);

async function replay(changes: Change[], source?: string): Promise<void> {
  error.value = undefined;
  await debug.replay(changes, source).catch((thrown: unknown) => (error.value = messageOf(thrown)));
}

const replayEdits = (): Promise<void> => replay(props.overview.changes, props.text);
useCommands([
  {
    id: "debug.replay",
    title: "Replay with the Edited Rules",
    menu: "Run",
    keys: "Mod+Enter",
    enabled: () => isEdited.value,
    run: replayEdits,
  },
]);
</script>

<template>
  <div v-if="isEdited || overview.changes.length > 0" class="row wrap bar">
    <span v-for="(change, at) in overview.changes" :key="at" class="row chip">
      <span class="truncate"
        >{{ describeChange(change) }} <span class="muted">from step {{ change.step }}</span></span
      >
      <UiButton
        quiet
        small
        :icon="X"
        :label="`Undo ${describeChange(change)}`"
        @click="replay(overview.changes.toSpliced(at, 1))"
      />
    </span>
    <template v-if="isEdited">
      <span class="grow">The rules were edited since this run.</span>
      <UiButton small :icon="RefreshCw" @click="replayEdits">Replay</UiButton>
    </template>
    <p v-if="error" class="debug-error error" role="alert">{{ error }}</p>
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 4px 8px;
  padding: 5px 12px;
  border-top: 1px solid var(--border);
  background: var(--warning-soft);
  font-size: var(--text-small);
}
.chip {
  gap: 2px;
  padding-left: 8px;
  border-radius: var(--radius);
  background: var(--background);
}
.error {
  width: 100%;
  max-height: 60px;
  overflow: hidden;
}
</style>
