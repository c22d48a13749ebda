<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../core/base";
import type { GeneratedCases } from "../../../core/usecases";
import UiNotice from "../../ui/UiNotice.vue";
import QuestionNotices from "./QuestionNotices.vue";

const MOST_NAMED = 30;

const props = defineProps<{ generated: GeneratedCases }>();
const emit = defineEmits<{ retry: [seconds: number] }>();

const isUnfinished = computed(() => {
  const { notFound, notices } = props.generated;
  return notFound.length > 0 || notices.some(({ code }) => code === "out-of-time");
});

const listed = (rules: string[]): string =>
  rules.slice(0, MOST_NAMED).join(", ") +
  (rules.length > MOST_NAMED ? ` and ${rules.length - MOST_NAMED} more` : "");
</script>

<template>
  <section class="stack dense breaks" aria-label="Generated cases">
    <UiNotice v-if="generated.cases.length > 0">
      Added {{ countOf(generated.cases.length, "case") }}. They expect what the rules give now, so
      read them through.
    </UiNotice>
    <UiNotice v-else>No case was found that the saved ones lack.</UiNotice>
    <UiNotice v-if="generated.unreachable.length > 0" tone="warning">
      Proved never to fire: <b>{{ listed(generated.unreachable) }}</b>
    </UiNotice>
    <UiNotice v-if="generated.notFound.length > 0" tone="warning">
      No inputs were found in the time, though there may be some, for:
      <b>{{ listed(generated.notFound) }}</b>
    </UiNotice>
    <QuestionNotices :notices="generated.notices" :is-unfinished @retry="emit('retry', $event)" />
  </section>
</template>
