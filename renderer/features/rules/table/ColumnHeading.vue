<script setup lang="ts">
import { ArrowRight, ChevronDown } from "@lucide/vue";
import { computed } from "vue";
import type { GridColumn } from "../../../../core/rules";
import UiMenu from "../../../ui/UiMenu.vue";
import { TYPE_WORDS } from "./words";

// A column's name and type. Those of a decision table open a menu.
const props = defineProps<{ column: GridColumn; isNumber: boolean }>();
const emit = defineEmits<{ edit: []; remove: [] }>();

const ENTRIES = [
  { title: "Edit Column…", run: () => emit("edit") },
  { title: "Remove Column", run: () => emit("remove") },
];
const holds = computed(() => {
  const { type = "Calculated" } = props.column;
  return TYPE_WORDS.get(type) ?? type;
});
</script>

<template>
  <UiMenu v-if="column.role" :entries="ENTRIES">
    <button type="button" class="heading" :class="{ right: isNumber }">
      <span class="row name">
        <ArrowRight v-if="column.role === 'output'" :size="12" aria-hidden="true" />
        <span class="truncate">{{ column.name }}</span>
        <ChevronDown :size="12" class="muted" aria-hidden="true" />
      </span>
      <span class="type">{{ holds }}</span>
    </button>
  </UiMenu>
  <template v-else>
    <span class="name">{{ column.name }}</span>
    <span class="type">{{ holds }}</span>
  </template>
</template>

<style scoped>
.heading {
  max-width: 240px;
  font: inherit;
  text-align: inherit;
}
.name {
  gap: 4px;
  color: var(--text);
}
.name svg {
  flex: none;
}
.right .name {
  justify-content: end;
}
.type {
  display: block;
  font-size: 11px;
  font-weight: 400;
}
</style>
