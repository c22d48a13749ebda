<script setup lang="ts">
import { CircleAlert, Plus, TriangleAlert } from "@lucide/vue";
import { computed } from "vue";
import { type Edit, fixesOf, type Problem } from "../../../../core/rules";
import UiButton from "../../../ui/UiButton.vue";
import { wordsOf } from "./useMarks";

// Marks a row that has problems, and offers the first of their fixes.
const props = defineProps<{ problems: Problem[]; canFix: boolean }>();
const emit = defineEmits<{ fix: [edits: Edit[], title: string] }>();

const text = computed(() => props.problems.map(wordsOf).join("\n"));
const isError = computed(() => props.problems.some(({ severity }) => severity === "error"));
const fix = computed(() => props.problems.flatMap(fixesOf).at(0));
</script>

<template>
  <span
    class="mark"
    :class="isError ? 'bad-text' : 'warning-text'"
    :title="text"
    role="note"
    :aria-label="text"
  >
    <component :is="isError ? CircleAlert : TriangleAlert" :size="14" aria-hidden="true" />
  </span>
  <UiButton
    v-if="fix"
    quiet
    small
    :icon="Plus"
    :label="fix.text"
    :disabled="!canFix"
    @click="emit('fix', fix.edits, fix.text)"
  />
</template>

<style scoped>
.mark {
  display: flex;
  flex: none;
  padding: 4px 0 4px 4px;
}
</style>
