<script setup lang="ts">
import { splitAtCode } from "../../core/base";

// Shows what a sentence has in backquotes as code.
defineProps<{ sentence: string }>();
</script>

<template>
  <span>
    <component
      :is="at % 2 ? 'code' : 'span'"
      v-for="(part, at) in splitAtCode(sentence)"
      :key="at"
      >{{ part }}</component
    >
  </span>
</template>

<style scoped>
code {
  padding: 1px 4px;
  border-radius: 4px;
  background: var(--hover);
}
</style>
