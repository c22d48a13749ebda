<script setup lang="ts">
import { withoutFlags } from "../../../core/base/flags";
import UiNotice from "../../ui/UiNotice.vue";

defineProps<{ warnings: string[] }>();
</script>

<template>
  <UiNotice v-if="warnings.length > 0" tone="warning">
    <p v-for="warning in warnings" :key="warning">{{ withoutFlags(warning) }}</p>
  </UiNotice>
</template>

<style scoped>
p + p {
  margin-top: 6px;
}
</style>
