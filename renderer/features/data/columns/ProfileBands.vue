<script setup lang="ts">
import { computed } from "vue";
import { formatNumber, formatPercent, roundStatistic } from "../../../../core/base";
import type { Band, ColumnInfo, OutcomeSplit } from "../../../../core/data";
import { formatValue } from "../charts/axes";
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

function labelOf({ holds, label }: Band): string {
  if (holds !== "range") return label;
  const written = (end: string): string =>
    props.column.type === "date" ? end.replace("T", " ") : withOwnMark(end, props.column);
  return label.split(" to ").map(written).join(" to ");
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
          :title="labelOf(band)"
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
          {{ isRate ? formatPercent(band.mean) : formatValue(roundStatistic(band.mean!), outcome) }}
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
