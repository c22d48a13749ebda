<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../core/base/words";
import type { TrainingPreview } from "../../../core/usecases/train";
import TrainingWarnings from "./TrainingWarnings.vue";

// Columns that were left out are routine, so they are listed apart from what needs attention.
const props = defineProps<{ of: Pick<TrainingPreview, "ignored" | "warnings">; open?: boolean }>();

const warnings = computed(() =>
  props.of.warnings.filter(
    (warning) => !props.of.ignored.some(({ name }) => warning.startsWith(`"${name}" is ignored`)),
  ),
);
</script>

<template>
  <TrainingWarnings :warnings="warnings" />
  <details v-if="of.ignored.length > 0" :open="open">
    <summary>Not learnt from: {{ countOf(of.ignored.length, "column") }}</summary>
    <ul>
      <li v-for="{ name, reason } in of.ignored" :key="name">
        {{ name }}<span class="muted">, because {{ reason }}</span>
      </li>
    </ul>
    <slot />
  </details>
</template>

<style scoped>
details[open] > summary {
  margin-bottom: 4px;
}
ul {
  margin-bottom: 4px;
}
li {
  overflow-wrap: anywhere;
}
</style>
