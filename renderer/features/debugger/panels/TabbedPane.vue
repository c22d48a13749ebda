<script setup lang="ts" generic="Value extends string">
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import "./panels.css";

defineProps<{ label: string; tabs: readonly { value: Value; title: string; count?: number }[] }>();
const shown = defineModel<Value>({ required: true });
</script>

<template>
  <div class="view">
    <div class="row head">
      <ViewSwitch v-model="shown" :label :options="tabs" />
      <slot name="tools" />
    </div>
    <section
      :key="shown"
      class="scroll body"
      tabindex="0"
      :aria-label="tabs.find(({ value }) => value === shown)?.title"
    >
      <slot />
    </section>
  </div>
</template>

<style scoped>
.head {
  flex: none;
  gap: 4px;
  padding: 0 4px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.head :deep([role="tab"]) {
  gap: 4px;
  height: 30px;
  padding: 0 8px;
  border-radius: 0;
  outline-offset: -2px;
  background: none;
  font-size: var(--text-small);
}
.head :deep([role="tab"][aria-selected="true"]) {
  background: none;
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
.body {
  position: relative;
  padding: 4px 0;
}
</style>
