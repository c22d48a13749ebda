<script setup lang="ts">
import { computed } from "vue";
import type { Ruleset, Variable } from "../../../../core/rules/language/checked";
import type { RunReport } from "../../../../main/ipc/calls/runs";
import QuestionCard from "./QuestionCard.vue";

type Answers = [name: string, answer: string | null][];

// The questions of a Backward run: those answered, which can be taken back, and the next.
const props = defineProps<{
  question: RunReport["question"];
  answers: Answers;
  ruleset?: Ruleset;
}>();
const emit = defineEmits<{ answer: [answers: Answers]; jump: [line: number] }>();

/** Without an answer that was refused, which is being asked for again. */
const accepted = computed(() => props.answers.filter(([name]) => name !== props.question?.name));

function variableNamed(name: string): Variable | undefined {
  return props.ruleset?.variables.find((variable) => variable.name === name);
}

function show(name: string, answer: string | null): string {
  if (answer === null) return "Don’t know";
  if (variableNamed(name)?.type.kind !== "boolean") return answer;
  return answer === "true" ? "Yes" : "No";
}
</script>

<template>
  <section class="stack" aria-label="Consultation">
    <ol v-if="accepted.length > 0" aria-label="Your answers">
      <li v-for="([name, answer], at) in accepted" :key="name" class="row baseline">
        <span class="muted grow">{{ variableNamed(name)?.prompt ?? name }}</span>
        <span class="truncate medium answer">{{ show(name, answer) }}</span>
        <button
          class="link fine"
          :aria-label="`Change the answer for ${name}`"
          @click="emit('answer', accepted.slice(0, at))"
        >
          Change
        </button>
      </li>
    </ol>
    <QuestionCard
      v-if="question"
      :key="question.name"
      :question
      @answer="emit('answer', [...accepted, [question.name, $event]])"
      @jump="emit('jump', $event)"
    />
  </section>
</template>

<style scoped>
li {
  padding: 3px 0;
}
.answer {
  max-width: 40%;
}
</style>
