<script setup lang="ts">
import { Trash2, X } from "@lucide/vue";
import type { Component } from "vue";

const props = defineProps<{
  icon?: Component;
  /** The name and tooltip of a button that shows only an icon. */
  label?: string;
  /** The one action that a view is for. */
  primary?: boolean;
  quiet?: boolean;
  small?: boolean;
  submit?: boolean;
}>();

/** The second click of a double click would remove whatever has moved into the first one's place. */
function removeOnce(event: MouseEvent): void {
  if (event.detail > 1 && (props.icon === Trash2 || props.icon === X))
    event.stopImmediatePropagation();
}
</script>

<template>
  <button
    :type="submit ? 'submit' : 'button'"
    class="button"
    :class="{ primary, quiet, small, square: !$slots.default }"
    :aria-label="label"
    :title="label"
    @click.capture="removeOnce"
  >
    <component :is="icon" v-if="icon" :size="small ? 14 : 15" aria-hidden="true" />
    <span v-if="$slots.default" class="truncate"><slot /></span>
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  gap: 6px;
  align-items: center;
  justify-content: center;
  height: var(--control-height);
  padding: 0 10px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--raised);
  font-weight: 500;
}
.small {
  height: 24px;
  padding: 0 8px;
  font-size: var(--text-small);
}
.square {
  aspect-ratio: 1;
  padding: 0;
}
.quiet {
  border-color: transparent;
  background: none;
  color: var(--text-muted);
}
.button:enabled:hover {
  background-image: linear-gradient(var(--hover) 0 0);
}
.quiet:enabled:hover {
  color: var(--text);
}
.button[aria-pressed="true"] {
  background: var(--selected);
  color: var(--accent-text);
}
.primary {
  border-color: transparent;
  outline-offset: 1px;
  background: var(--accent);
  color: var(--on-accent);
}
.button:disabled {
  opacity: 0.45;
}
</style>
