<script setup lang="ts">
import { computed } from "vue";
import type { TrainingSettings } from "../../../../core/learning/training/settings";
import { describeCutoff } from "../../../../core/learning/wording/runs";

// The cut-off that a new run would take over from the last.
const settings = defineModel<TrainingSettings>({ required: true });
const cutoff = computed(() => describeCutoff(settings.value));

function drop(): void {
  settings.value = { ...settings.value, positive: undefined, cutoff: undefined };
}
</script>

<template>
  <p v-if="cutoff" class="hint">
    The cut-off of {{ cutoff }} is kept.
    <button type="button" class="link" @click="drop">Train without it</button>
  </p>
</template>
