<script setup lang="ts">
import { splitAtCode } from "../../../../core/base/codeSpans";

defineProps<{ sentence: string }>();
</script>

<template>
  <p>
    <component
      :is="at % 2 ? 'code' : 'span'"
      v-for="(part, at) in splitAtCode(sentence)"
      :key="at"
      >{{ part }}</component
    >
  </p>
</template>

<style scoped>
code {
  padding: 1px 4px;
  border-radius: 4px;
  background: var(--hover);
}
</style>
