<script setup lang="ts">
// A headline figure, with the one line that explains it.
defineProps<{ label: string; value: string; beside?: string; hint?: string; isBad?: boolean }>();
</script>

<template>
  <div role="group" :aria-label="label">
    <p class="hint">{{ label }}</p>
    <p class="row wrap baseline figures">
      <span class="bold value number" :class="{ 'bad-text': isBad }">{{ value }}</span>
      <span v-if="beside" class="hint number">{{ beside }}</span>
    </p>
    <slot />
    <p v-if="hint" class="hint">{{ hint }}</p>
  </div>
</template>

<style scoped>
.figures {
  row-gap: 0;
}
.value {
  font-size: 20px;
  letter-spacing: -0.01em;
}
</style>
