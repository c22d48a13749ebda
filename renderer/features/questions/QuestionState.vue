<script setup lang="ts" generic="Name extends QuestionName">
import NoticeList from "../../ui/NoticeList.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import UiButton from "../../ui/UiButton.vue";
import type { Question, QuestionName } from "./useQuestion";

// Why a question has no answer: it is under way, was cancelled or failed.
defineProps<{ question: Question<Name>; label: string }>();
const emit = defineEmits<{ retry: [] }>();
</script>

<template>
  <div v-if="question.isBusy.value" class="row">
    <span class="hint truncate doing">{{ question.doing.value ?? label }}</span>
    <ProgressBar class="grow" :label />
    <UiButton small @click="question.cancel">Cancel</UiButton>
  </div>
  <NoticeList v-else-if="question.fault.value" tone="error" :notices="[question.fault.value]" />
  <p v-else-if="question.wasCancelled.value" class="hint">
    This was cancelled. <button class="link" @click="emit('retry')">Try again</button>
  </p>
</template>

<style scoped>
.doing {
  flex: 0 1 55%;
}
</style>
