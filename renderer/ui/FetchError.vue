<script setup lang="ts">
import { CANCELLED, type Latest } from "./useLatest";
import UiButton from "./UiButton.vue";
import UiNotice from "./UiNotice.vue";

// Why a `useLatest` has no answer, if it failed.
defineProps<{ of: Latest<unknown> }>();
</script>

<template>
  <UiNotice v-if="of.error.value" :tone="of.error.value === CANCELLED ? 'info' : 'error'">
    {{ of.error.value }}
    <template #actions><UiButton small @click="of.retry">Try again</UiButton></template>
  </UiNotice>
</template>
