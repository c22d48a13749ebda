<script setup lang="ts">
import { countOf } from "../../../core/base";
import type { StepsPreview } from "../../../main/ipc/calls/steps";
import ColumnHeading from "../data/grid/ColumnHeading.vue";
import VirtualGrid from "../data/grid/VirtualGrid.vue";

defineProps<{ preview: StepsPreview; label: string }>();
</script>

<template>
  <div class="stack dense result">
    <p class="hint" role="status">
      {{ countOf(preview.rowCount, "row") }}, {{ countOf(preview.columns.length, "column") }}
      <template v-if="preview.page.total < preview.rowCount">
        · showing the first {{ countOf(preview.page.total, "row") }}
      </template>
    </p>
    <VirtualGrid class="framed grow" :label :columns="preview.columns" :page="preview.page">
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
