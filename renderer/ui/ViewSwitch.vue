<script setup lang="ts" generic="Value extends string">
import { TabsList, TabsRoot, TabsTrigger } from "reka-ui";

// Chooses which of several views shows. The caller renders the chosen one.
defineProps<{
  label: string;
  options: readonly { value: Value; title: string; count?: number }[];
}>();
const chosen = defineModel<Value>({ required: true });
</script>

<template>
  <TabsRoot v-model="chosen" class="root">
    <TabsList class="switch" :aria-label="label">
      <TabsTrigger
        v-for="option in options"
        :key="option.value"
        :value="option.value"
        class="option hoverable"
      >
        {{ option.title }}
        <span v-if="option.count" class="badge number">{{
          option.count.toLocaleString("en-US")
        }}</span>
      </TabsTrigger>
    </TabsList>
  </TabsRoot>
</template>

<style scoped>
.root {
  min-width: 0;
}
.switch {
  display: flex;
  flex-wrap: wrap;
  gap: 2px;
}
.option {
  display: flex;
  gap: 6px;
  align-items: center;
  height: var(--control-height);
  padding: 0 10px;
  border-radius: var(--radius);
  color: var(--text-muted);
  font-weight: 500;
  white-space: nowrap;
}
.option[data-state="active"] {
  background: var(--selected);
  color: var(--accent-text);
}
</style>
