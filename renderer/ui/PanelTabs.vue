<script setup lang="ts" generic="Value extends string">
import ViewSwitch from "./ViewSwitch.vue";

// A panel's own tabs, underlined to set them apart from the switches inside it. The slot ends the strip.
defineProps<{
  label: string;
  tabs: readonly { value: Value; title: string; count?: number }[];
  small?: boolean;
}>();
const shown = defineModel<Value>({ required: true });
</script>

<template>
  <div class="row strip" :class="{ small }">
    <ViewSwitch v-model="shown" :label :options="tabs" />
    <slot />
  </div>
</template>

<style scoped>
.strip {
  flex: none;
  gap: 4px;
  padding: 0 6px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.strip :deep([role="tab"]) {
  height: 34px;
  border-radius: 0;
  outline-offset: -2px;
  background: none;
}
.strip :deep([role="tab"][aria-selected="true"]) {
  background: none;
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
.small {
  padding: 0 4px;
}
.small :deep([role="tab"]) {
  gap: 4px;
  height: 30px;
  padding: 0 8px;
  font-size: var(--text-small);
}
</style>
