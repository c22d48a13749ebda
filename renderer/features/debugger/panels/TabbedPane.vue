<script setup lang="ts" generic="Value extends string">
import PanelTabs from "../../../ui/PanelTabs.vue";
import "./panels.css";

defineProps<{ label: string; tabs: readonly { value: Value; title: string; count?: number }[] }>();
const shown = defineModel<Value>({ required: true });
</script>

<template>
  <div class="view">
    <PanelTabs v-model="shown" small :label :tabs><slot name="tools" /></PanelTabs>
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
.body {
  position: relative;
  padding: 4px 0;
}
</style>
