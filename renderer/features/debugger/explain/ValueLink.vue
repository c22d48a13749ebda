<script setup lang="ts">
import { useDebugger } from "../session/context";

// A value, as a link to the step that set it.
defineProps<{ name: string; text: string; step: number | null }>();
const debug = useDebugger();
</script>

<template>
  <code v-if="step === null" title="Nothing set it">{{ name }} = {{ text }}</code>
  <button
    v-else
    class="link mono"
    :title="`Go to step ${step}, which set it`"
    @click="debug.visit(step)"
  >
    {{ name }} = {{ text }}
  </button>
</template>

<style scoped>
button {
  font: var(--text-small) / 1.55 var(--font-mono);
  text-align: left;
}
</style>
