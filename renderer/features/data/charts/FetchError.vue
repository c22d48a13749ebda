<script setup lang="ts">
import type { Latest } from "../../../ui/useLatest";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";

defineProps<{ of: Latest<unknown> }>();
</script>

<template>
  <UiNotice v-if="of.error.value" tone="error">
    {{ of.error.value }}
    <template #actions><UiButton small @click="of.retry">Try again</UiButton></template>
  </UiNotice>
</template>
