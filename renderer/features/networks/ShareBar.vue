<script setup lang="ts">
import { clamp } from "../../../core/base";

// A named value beside a bar that is `share` of the full width.
defineProps<{ name: string; share: number; value: string; faint?: boolean }>();
</script>

<template>
  <li>
    <span class="truncate" :title="name">{{ name }}</span>
    <span class="track"
      ><span class="fill" :class="{ faint }" :style="{ width: `${100 * clamp(share, 0, 1)}%` }"
    /></span>
    <span class="number">{{ value }}</span>
  </li>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 2fr) 3fr 64px;
  gap: 10px;
  align-items: center;
  height: 26px;
}
.track {
  border-radius: 3px;
  background: var(--surface);
}
.fill {
  display: block;
  height: 10px;
  border-radius: 3px;
  background: var(--series-1);
}
.faint {
  background: var(--border-strong);
}
.number {
  text-align: right;
}
</style>
