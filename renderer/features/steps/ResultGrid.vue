<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../core/base";
import type { StepsPreview } from "../../../main/ipc/calls/steps";
import ColumnHeading from "../data/grid/ColumnHeading.vue";
import VirtualGrid from "../data/grid/VirtualGrid.vue";

// The columns named in `leading` show before the others.
const { preview, leading = [] } = defineProps<{
  preview: StepsPreview;
  label: string;
  leading?: string[];
}>();

const columns = computed(() => {
  const first = new Set(leading);
  return preview.columns.toSorted((a, b) => Number(first.has(b.name)) - Number(first.has(a.name)));
});
</script>

<template>
  <div class="stack dense result">
    <p class="hint" role="status">
      {{ countOf(preview.rowCount, "row") }}, {{ countOf(preview.columns.length, "column") }}
      <template v-if="preview.page.total < preview.rowCount">
        · showing the first {{ countOf(preview.page.total, "row") }}
      </template>
      <template v-if="leading.length > 0"> · new columns are shown in front</template>
    </p>
    <VirtualGrid class="framed grow" :label :columns :page="preview.page">
      <template #header="{ column }"><ColumnHeading :column /></template>
    </VirtualGrid>
  </div>
</template>

<style scoped>
.result {
  flex: 1;
  min-height: 160px;
}
</style>
