<script setup lang="ts">
import type { Example, Json } from "../../../core/rules";
import { showValue } from "../runs/results/showValue";

type Values = Example | [string, Json][] | null;

// A row on a line or two: its inputs, then what they give.
defineProps<{ inputs?: Values; outputs?: Values }>();

const pairsOf = (values?: Values): [string, Json][] =>
  Array.isArray(values) ? values : Object.entries(values ?? {});
</script>

<template>
  <p class="row wrap fine values">
    <span v-for="[name, value] in pairsOf(inputs)" :key="name" class="truncate">
      <span class="muted">{{ name }}</span> {{ showValue(value) }}
    </span>
    <span v-for="[name, value] in pairsOf(outputs)" :key="name" class="truncate bold">
      <span class="muted">→ {{ name }}</span> {{ showValue(value) }}
    </span>
  </p>
</template>

<style scoped>
.values {
  gap: 0 10px;
}
</style>
