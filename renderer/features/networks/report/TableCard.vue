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
          <td
            v-for="(cell, at) in row"
            :key="at"
            :class="at > 0 ? 'number' : 'truncate'"
            :title="at > 0 ? undefined : cell"
          >
            {{ cell }}
          </td>
        </tr>
      </UiTable>
    </div>
  </ModelCard>
</template>

<style scoped>
.truncate {
  max-width: 220px;
}
</style>
