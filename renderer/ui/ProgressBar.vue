<script setup lang="ts">
// Without a fraction, it shows only that work is going on.
defineProps<{ label: string; fraction?: number }>();
</script>

<template>
  <div
    class="track"
    role="progressbar"
    :aria-label="label"
    :aria-valuenow="fraction === undefined ? undefined : Math.round(fraction * 100)"
  >
    <div
      class="fill"
      :class="{ unknown: fraction === undefined }"
      :style="{ width: `${100 * (fraction ?? 0.3)}%` }"
    />
  </div>
</template>

<style scoped>
.track {
  height: 4px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--border);
}
.fill {
  height: 100%;
  background: var(--accent);
}
.unknown {
  /* In steps: a smooth animation would take a core from the job where there is no GPU. */
  animation: slide 1.2s steps(12) infinite;
}
@keyframes slide {
  from {
    translate: -100%;
  }
  to {
    translate: 340%;
  }
}
</style>
