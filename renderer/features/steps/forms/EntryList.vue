<script setup lang="ts" generic="Entry">
import { Plus, X } from "@lucide/vue";
import UiButton from "../../../ui/UiButton.vue";

// A list of conditions, keys or summaries. `noun` names one, and `make` gives a new one.
const { least = 1 } = defineProps<{ noun: string; least?: number; make(): Entry }>();
const entries = defineModel<Entry[]>({ required: true });
</script>

<template>
  <div class="stack tight">
    <div
      v-for="(entry, at) in entries"
      :key="at"
      class="row entry"
      role="group"
      :aria-label="`${noun} ${at + 1}`"
    >
      <div class="grow pair"><slot :entry /></div>
      <UiButton
        v-if="entries.length > least"
        quiet
        :icon="X"
        :label="`Remove ${noun} ${at + 1}`"
        @click="entries = entries.toSpliced(at, 1)"
      />
    </div>
    <div>
      <UiButton small quiet :icon="Plus" @click="entries = [...entries, make()]"
        >Add a {{ noun }}</UiButton
      >
    </div>
  </div>
</template>

<style scoped>
.entry {
  gap: 2px;
  align-items: flex-end;
}
.entry + .entry {
  padding-top: 8px;
  border-top: 1px solid var(--border);
}
.pair {
  gap: 6px 8px;
}
.pair > :deep(:last-child:nth-child(odd)) {
  grid-column: 1 / -1;
}
</style>
