<script setup lang="ts">
import type { Component } from "vue";

defineProps<{ icon?: Component; title: string }>();
</script>

<template>
  <div class="empty">
    <component :is="icon" v-if="icon" :size="28" class="muted" aria-hidden="true" />
    <p class="bold">{{ title }}</p>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  flex: 1;
  gap: 6px;
  place-content: center;
  justify-items: center;
  padding: 24px;
  text-align: center;
}
p {
  max-width: 400px;
}
.actions {
  margin-top: 8px;
}
</style>
