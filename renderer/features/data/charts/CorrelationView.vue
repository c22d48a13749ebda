<script setup lang="ts">
import { Grid3x3 } from "@lucide/vue";
import { computed } from "vue";
import { countOf } from "../../../../core/base";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import ColumnSelect from "../columns/ColumnSelect.vue";
import { useColumnChoice } from "../columns/useColumnChoice";
import { useOpenTable } from "../table/openTable";
import { holdsNumbers } from "../words";
import FetchError from "../../../ui/FetchError.vue";
import { formatCoefficient, matrixChart } from "./matrixChart";
import { useChartData } from "./useChartData";

const props = defineProps<{ summary: TableSummary }>();
const emit = defineEmits<{ plot: [x: string, y: string] }>();

const LISTED_PAIRS = 8;

const { charted, shownCount } = useOpenTable();
const numeric = computed(() => props.summary.columns.filter(holdsNumbers));
const focus = useColumnChoice(
  () => numeric.value,
  () => numeric.value.find(({ role }) => role === "output") ?? numeric.value[0],
);
const fetched = useChartData("data.correlations", () =>
  numeric.value.length < 2 ? undefined : { view: charted.value, focus: focus.value },
);
const found = computed(() => fetched.value.value?.data);
const config = computed(
  () => found.value && matrixChart(found.value, (x, y) => emit("plot", x, y)),
);
/** A few columns do not need the whole of a large window. */
const largest = computed(() => {
  const side = 130 * (found.value?.names.length ?? 0);
  return { maxWidth: `${1.3 * side + 140}px`, maxHeight: `${side + 60}px` };
});
const strongest = computed(() => {
  const { names = [], matrix = [] } = found.value ?? {};
  return matrix
    .flatMap((line, y) => line.slice(0, y).map((r, x) => ({ x: names[x], y: names[y], r })))
    .filter(({ r }) => !Number.isNaN(r))
    .sort((a, b) => Math.abs(b.r) - Math.abs(a.r))
    .slice(0, LISTED_PAIRS);
});
</script>

<template>
  <EmptyState
    v-if="numeric.length < 2"
    :icon="Grid3x3"
    title="Correlation needs two columns of numbers"
  >
    In Rows, a column's menu can change its type or add a formula column.
  </EmptyState>
  <div v-else class="grow layout">
    <div class="stack padded">
      <FetchError :of="fetched" />
      <ChartCanvas
        v-if="config"
        class="grow"
        :style="largest"
        label="Correlation matrix"
        :config="config"
      />
      <p class="hint">
        Pearson's correlation: 1 (blue) when two columns rise together in a straight line, −1
        (orange) when one falls as the other rises, and 0 when no line fits.
        <template v-if="found && found.rows < shownCount">
          From a sample of {{ countOf(found.rows, "row") }}.
        </template>
      </p>
    </div>
    <div v-if="found" class="stack padded side">
      <ColumnSelect
        v-if="found.names.length < numeric.length"
        v-model="focus"
        :label="`The ${found.names.length} columns closest to`"
        :columns="numeric"
      />
      <div>
        <h3>Strongest pairs</h3>
        <p class="hint">
          {{
            strongest.length > 0 ? "Choose one to plot it." : "No two columns vary over these rows."
          }}
        </p>
      </div>
      <ul>
        <li v-for="({ x, y, r }, index) in strongest" :key="index">
          <button type="button" class="row list-row fine" @click="emit('plot', x, y)">
            <span class="grow">
              <span class="truncate own-line">{{ x }}</span>
              <span class="truncate own-line">{{ y }}</span>
            </span>
            <b class="number">{{ formatCoefficient(r) }}</b>
          </button>
        </li>
      </ul>
    </div>
  </div>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 220px;
  min-height: 0;
}
.side {
  overflow-y: auto;
  border-left: 1px solid var(--border);
}
ul {
  margin: 0 -8px;
}
</style>
