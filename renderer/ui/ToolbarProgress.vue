<script setup lang="ts">
import ProgressBar from "./ProgressBar.vue";

// Lies along the lower edge of the `.toolbar` that it is in, so that nothing moves when work starts.
defineProps<{ label: string; fraction?: number }>();
</script>

<template>
  <ProgressBar class="toolbar-progress" :label :fraction />
</template>

<style>
.toolbar:has(> .toolbar-progress) {
  position: relative;
}
.toolbar > .toolbar-progress[role] {
  position: absolute;
  inset: auto 0 -1px;
  height: 2px;
  border-radius: 0;
}
</style>
