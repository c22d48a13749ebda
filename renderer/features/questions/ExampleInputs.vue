<script setup lang="ts">
import type { Example } from "../../../core/rules";
import { showValue } from "../runs/results/showValue";

// A row on a line or two: its inputs, then what they give.
defineProps<{ inputs?: Example | null; outputs?: Example | null }>();
</script>

<template>
  <p class="row wrap fine values">
    <span v-for="(value, name) in inputs" :key="name" class="truncate">
      <span class="muted">{{ name }}</span> {{ showValue(value) }}
    </span>
    <span v-for="(value, name) in outputs" :key="name" class="truncate bold">
      <span class="muted">→ {{ name }}</span> {{ showValue(value) }}
    </span>
  </p>
</template>

<style scoped>
.values {
  gap: 0 10px;
}
</style>
