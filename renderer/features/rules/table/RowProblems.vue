<script setup lang="ts">
import { Plus } from "@lucide/vue";
import { computed } from "vue";
import { type Edit, fixesOf, type Problem } from "../../../../core/rules";
import UiButton from "../../../ui/UiButton.vue";
import { wordsOf } from "./useMarks";

const WORDS = new Map([
  ["gap", "Gap"],
  ["overlap", "Overlap"],
  ["shadowed", "Never fires"],
  ["never-true", "Never fires"],
]);

// A badge for each kind of problem that a row has, with the first of its fixes.
const props = defineProps<{ problems: Problem[]; canFix: boolean }>();
const emit = defineEmits<{ fix: [edits: Edit[], title: string] }>();

const wordFor = ({ code, severity }: Problem): string =>
  WORDS.get(code) ?? (severity === "error" ? "Error" : "Warning");

const badges = computed(() =>
  [...new Set(props.problems.map(wordFor))].map((word) => {
    const all = props.problems.filter((problem) => wordFor(problem) === word);
    return { word, text: all.map(wordsOf).join("\n"), fix: all.flatMap(fixesOf).at(0) };
  }),
);
</script>

<template>
  <span class="row marks">
    <template v-for="{ word, text, fix } in badges" :key="word">
      <span
        class="badge"
        :class="word === 'Error' ? 'bad' : 'warning'"
        :title="text"
        role="note"
        :aria-label="text"
      >
        {{ word }}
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
  </span>
</template>

<style scoped>
.marks {
  gap: 2px;
}
</style>
