<script setup lang="ts">
import type { OutputTable } from "../../../../core/learning";
import UiTable from "../../../ui/UiTable.vue";
import ModelCard from "../model/ModelCard.vue";

// A table of a report: names in the first column, and figures in the others.
defineProps<{ table: OutputTable }>();
</script>

<template>
  <ModelCard :title="table.title" :hint="table.hint">
    <div class="table-frame" tabindex="0" role="group" :aria-label="`${table.title}, as a table`">
      <UiTable :titles="table.header" :numbers="[...table.header.keys()].slice(1)">
        <tr v-for="(row, line) in table.rows" :key="line">
          <template v-for="(cell, at) in row" :key="at">
            <td v-if="at > 0" class="number">{{ cell }}</td>
            <td v-else :title="cell">
              <span class="two-lines">{{ cell }}</span>
            </td>
          </template>
        </tr>
      </UiTable>
    </div>
  </ModelCard>
</template>

<style scoped>
.table :deep(:is(th, td)) {
  padding-inline: 6px;
}
.two-lines {
  min-width: 96px;
}
</style>
