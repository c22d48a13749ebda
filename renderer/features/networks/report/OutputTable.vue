<script setup lang="ts">
import { computed } from "vue";
import type { Metrics } from "../../../../core/learning/evaluation/metrics";
import { outputTable } from "../../../../core/learning/wording/figures";
import ModelCard from "../model/ModelCard.vue";

const props = defineProps<{ metrics: Metrics }>();

const table = computed(() => outputTable(props.metrics));
</script>

<template>
  <ModelCard v-if="table" :title="table.title" :hint="table.hint">
    <div class="table-frame" tabindex="0" role="group" :aria-label="`${table.title}, as a table`">
      <table class="table">
        <thead>
          <tr>
            <th v-for="(title, at) in table.header" :key="at" :class="{ number: at > 0 }">
              {{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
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
        </tbody>
      </table>
    </div>
  </ModelCard>
</template>

<style scoped>
.truncate {
  max-width: 160px;
}
</style>
