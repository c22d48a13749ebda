<script setup lang="ts">
import { describeRange, formatNumber } from "../../../../core/base";
import type { OutputSummary } from "../../../../core/rules";
import { showValue } from "./showValue";

// How often each output took each value, over the rows of a table.
defineProps<{ outputs: OutputSummary[]; rowCount: number }>();

function barsOf(output: OutputSummary): { text: string; count: number; muted: boolean }[] {
  return [
    ...output.commonest.map(([value, count]) => ({ text: showValue(value), count, muted: false })),
    { text: "other values", count: output.others, muted: true },
    { text: "unknown", count: output.unknown, muted: true },
  ].filter(({ count }) => count > 0);
}
</script>

<template>
  <h3 class="row title">Outputs <span class="hint">over all the rows</span></h3>
  <section v-for="output in outputs" :key="output.name" :aria-label="`Output ${output.name}`">
    <h4 class="truncate muted">{{ output.name }}</h4>
    <p v-if="output.range" class="number">From {{ describeRange(output.range) }}</p>
    <ul>
      <li v-for="({ text, count, muted }, at) in barsOf(output)" :key="at" :class="{ muted }">
        <span class="truncate" :title="text">{{ text }}</span>
        <span class="bar" :style="{ width: `${(100 * count) / rowCount}%` }" />
        <span class="number">{{ formatNumber(count) }}</span>
      </li>
    </ul>
  </section>
</template>

<style scoped>
.title {
  margin-bottom: -10px;
}
li {
  display: grid;
  grid-template-columns: minmax(0, 2fr) minmax(0, 2fr) 64px;
  gap: 8px;
  align-items: center;
  padding: 2px 0;
}
li .number {
  text-align: right;
}
.bar {
  min-width: 2px;
  height: 6px;
  border-radius: 3px;
  background: var(--accent);
}
.muted .bar {
  background: var(--border-strong);
}
</style>
