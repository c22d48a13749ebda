<script setup lang="ts">
import { withoutFlags } from "../../ui/toasts";
import UiNotice from "../../ui/UiNotice.vue";

defineProps<{ warnings: string[] }>();

const worded = (warning: string): string =>
  withoutFlags(warning.replace(/ Keep it with --use .*/s, ""));
</script>

<template>
  <UiNotice v-if="warnings.length > 0" tone="warning">
    <p v-for="warning in warnings" :key="warning">{{ worded(warning) }}</p>
  </UiNotice>
</template>
