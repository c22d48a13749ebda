<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "@lucide/vue";

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };

// A `banner` runs from edge to edge of a view.
withDefaults(defineProps<{ tone?: "info" | "good" | "warning" | "error"; banner?: boolean }>(), {
  tone: "info",
});
</script>

<template>
  <div class="notice" :class="[tone, { banner }]" :role="tone === 'error' ? 'alert' : 'note'">
    <component :is="ICONS[tone]" :size="15" class="icon" aria-hidden="true" />
    <div class="grow text"><slot /></div>
    <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.notice {
  --tone: var(--accent-text);
  display: flex;
  flex: none;
  gap: 8px;
  align-items: flex-start;
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--accent-soft);
}
.banner {
  padding-inline: 16px;
  border-radius: 0;
}
.good {
  --tone: var(--good);
  background: var(--good-soft);
}
.warning {
  --tone: var(--warning);
  background: var(--warning-soft);
}
.error {
  --tone: var(--bad);
  background: var(--bad-soft);
}
.icon {
  margin-top: 2px;
  color: var(--tone);
}
.text {
  overflow-wrap: anywhere;
  white-space: pre-line;
}
.actions {
  flex: none;
  margin: -3px 0;
}
</style>
