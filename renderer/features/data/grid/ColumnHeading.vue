<script setup lang="ts">
import { ArrowDown, ArrowUp, TriangleAlert } from "@lucide/vue";
import { computed } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import { formulaOf } from "../formulas/formulas";
import { ROLE_TITLES, TYPE_TITLES } from "../words";

const props = defineProps<{ column: ColumnInfo; sorted?: "ascending" | "descending" }>();

const formula = computed(() => formulaOf(props.column));
</script>

<template>
  <div class="heading" :title="formula ? `${column.name} = ${formula}` : column.name">
    <p class="row line">
      <span class="truncate name">{{ column.name }}</span>
      <component
        :is="sorted === 'ascending' ? ArrowUp : ArrowDown"
        v-if="sorted"
        :size="13"
        class="sorted"
      />
      <span class="grow" />
      <slot />
    </p>
    <p class="row line hint">
      <TriangleAlert v-if="column.strayWords || column.openOrders" :size="12" class="stray" />
      <span class="truncate">{{ formula ? `= ${formula}` : TYPE_TITLES[column.type] }}</span>
      <span
        v-if="column.role !== 'input'"
        class="badge"
        :class="{ accent: column.role === 'output' }"
      >
        {{ ROLE_TITLES[column.role] }}
      </span>
    </p>
  </div>
</template>

<style scoped>
.heading {
  height: 100%;
  padding: 4px 6px 0 10px;
}
.heading:hover {
  background: var(--hover);
}
.line {
  gap: 4px;
  height: 18px;
}
.name {
  font-weight: 600;
}
.badge {
  padding: 0 5px;
}
.sorted {
  color: var(--accent-text);
}
.stray {
  color: var(--warning);
}
</style>
