<script setup lang="ts">
import { computed } from "vue";
import { clamp, formatNumber, formatPercent } from "../../../../core/base";
import type { Band, ColumnInfo, OutcomeSplit } from "../../../../core/data";
import { withOwnMark } from "../grid/formatCell";

// The outcome in each band of one column, as bars beside a line for all rows.
const props = defineProps<{ column: ColumnInfo; outcome: ColumnInfo; split: OutcomeSplit }>();

/** With fewer, a bar is mostly chance. */
const FEW_ROWS = 30;

const bands = computed(() => props.split.columns[0]?.bands ?? []);
const isRate = computed(() => props.split.positive !== undefined);

/** From 0 to 1. The scale reaches twice the overall figure, so that most cards share it. */
const placeOf = computed(() => {
  const twice = Math.min(2 * (props.split.mean ?? 0), isRate.value ? 1 : Infinity);
  const ends = [0, twice, ...bands.value.map(({ mean }) => mean!)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  return (value: number): number => (value - low) / (high - low || 1);
});

function barOf({ mean }: Band): Record<string, string> {
  const [zero, end] = [0, mean!].map((value) => 100 * placeOf.value(value));
  return { left: `${Math.min(zero, end)}%`, width: `${Math.abs(end - zero)}%` };
}

/** The same decimals for all, so that they can be compared down the card. */
const decimals = computed(() => {
  const largest = Math.max(...bands.value.map(({ mean }) => Math.abs(mean!)));
  return clamp(3 - Math.floor(Math.log10(largest || 1)), 0, 12);
});
const figureOf = ({ mean }: Band): string =>
  isRate.value ? formatPercent(mean) : withOwnMark(mean!.toFixed(decimals.value), props.outcome);

/** Two dates would not fit. */
function labelOf({ holds, label, from, to }: Band): string {
  if (holds !== "range") return label;
  if (props.column.type === "date") return `${from === to ? "" : "from "}${from}`.replace("T", " ");
  return label.replace(/\S+/g, (end) => withOwnMark(end, props.column));
}
</script>

<template>
  <table class="fine" :aria-label="`${split.column} by ${column.name}`">
    <thead class="muted">
      <tr>
        <th>{{ column.type === "text" ? "Category" : "Band" }}</th>
        <th class="number">Rows</th>
        <th class="number" colspan="2">{{ isRate ? "Rate" : "Mean" }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(band, at) in bands" :key="at" :class="{ few: band.rows < FEW_ROWS }">
        <th
          scope="row"
          class="truncate label"
          :class="{ muted: band.holds === 'missing' || band.holds === 'others' }"
          :title="column.type === 'date' ? band.label : labelOf(band)"
        >
          {{ labelOf(band) }}
        </th>
        <td class="number muted">{{ formatNumber(band.rows) }}</td>
        <td class="track" aria-hidden="true">
          <span>
            <i class="bar" :style="barOf(band)" />
            <i class="overall" :style="{ left: `${100 * placeOf(split.mean!)}%` }" />
          </span>
        </td>
        <td class="number" :title="isRate ? `${band.positives} of ${band.rows}` : undefined">
          {{ figureOf(band) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}
th,
td {
  height: 20px;
  padding: 0;
  font-weight: 400;
  text-align: left;
  white-space: nowrap;
}
.label {
  width: 46%;
  max-width: 0;
}
.number {
  width: 1px;
  padding-left: 8px;
  text-align: right;
}
.track span {
  position: relative;
  display: block;
  min-width: 40px;
  height: 20px;
  margin-left: 10px;
}
i {
  position: absolute;
}
.bar {
  top: 5px;
  height: 10px;
  border-radius: 2px;
  background: var(--series-1);
}
.few .bar {
  opacity: 0.4;
}
.overall {
  height: 100%;
  border-left: 1px solid var(--text);
}
</style>
