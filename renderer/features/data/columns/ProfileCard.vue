<script setup lang="ts">
import {
  computed,
  onBeforeUnmount,
  onMounted,
  ref,
  shallowRef,
  useTemplateRef,
  watchEffect,
} from "vue";
import { formatNumber, formatPercent, roundStatistic } from "../../../../core/base";
import type { ColumnInfo, ColumnRole, Outcome } from "../../../../core/data";
import type { TableView } from "../../../../main/ipc/calls/data";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import { formatValue } from "../charts/axes";
import FetchError from "../../../ui/FetchError.vue";
import { useChartData } from "../charts/useChartData";
import { formulaOf } from "../formulas/formulas";
import { useOpenTable } from "../table/openTable";
import { ROLE_TITLES, TYPE_TITLES } from "../words";
import ProfileBands from "./ProfileBands.vue";
import { profileChart } from "./profileChart";

const props = defineProps<{ column: ColumnInfo; outcome?: Outcome }>();

const { edit, charted, shownCount, summary } = useOpenTable();
const formula = computed(() => formulaOf(props.column));
const card = useTemplateRef("card");

// A column is profiled only once it is scrolled to.
const view = shallowRef<TableView>();
const isInView = ref(false);
const observer = new IntersectionObserver(
  (entries) => (isInView.value = entries.at(-1)!.isIntersecting),
);
onMounted(() => observer.observe(card.value!));
onBeforeUnmount(() => observer.disconnect());
watchEffect(() => isInView.value && (view.value = charted.value));

/** The outcome's own card keeps its chart. */
const isSplit = computed(() => props.outcome && props.outcome.column !== props.column.name);
const fetched = useChartData("data.profile", () =>
  view.value && !isSplit.value ? { view: view.value, column: props.column.name } : undefined,
);
const splitting = useChartData("data.split", () =>
  view.value && isSplit.value
    ? { view: view.value, column: props.column.name, outcome: props.outcome! }
    : undefined,
);
const split = computed(() => splitting.value.value?.data);
const splitBy = computed(() =>
  summary.value?.columns.find(({ name }) => name === split.value?.column),
);
const profile = computed(() => fetched.value.value?.data);
const config = computed(() => profile.value && profileChart(props.column, profile.value));

const figures = computed((): [label: string, value: string][] => {
  if (!profile.value) return [];
  const { missing, distinct, numbers, categories } = profile.value;
  const share = missing > 0 ? ` (${formatPercent(missing / shownCount.value)})` : "";
  const counts: [string, string][] = [
    ["Missing", `${formatNumber(missing)}${share}`],
    ["Distinct", formatNumber(distinct)],
  ];
  if (!numbers) return [...counts, ["Commonest", categories?.[0]?.name ?? "–"]];
  const show = (value: number): string => formatValue(value, props.column);
  if (props.column.type === "date")
    return [...counts, ["Earliest", show(numbers.min)], ["Latest", show(numbers.max)]];
  return [
    ...counts,
    ["Least", show(numbers.min)],
    ["Most", show(numbers.max)],
    ["Mean", show(roundStatistic(numbers.mean))],
    ["Median", show(numbers.median)],
    ["Std. dev.", show(roundStatistic(numbers.std))],
  ];
});

function setRole(event: Event): Promise<void> {
  const role = (event.target as HTMLSelectElement).value as ColumnRole;
  return edit({ kind: "role", columns: [props.column.name], role });
}
</script>

<template>
  <article ref="card" class="card tight stack" :aria-label="column.name">
    <div class="row">
      <h3 class="truncate" :title="column.name">{{ column.name }}</h3>
      <span class="badge">{{ TYPE_TITLES[column.type] }}</span>
      <select :aria-label="`Role of ${column.name}`" :value="column.role" @change="setRole">
        <option v-for="(title, role) in ROLE_TITLES" :key="role" :value="role">{{ title }}</option>
      </select>
    </div>
    <code v-if="formula" class="truncate hint formula" :title="formula">= {{ formula }}</code>
    <FetchError :of="isSplit ? splitting : fetched" />
    <ProfileBands v-if="split && splitBy" :column :split :outcome="splitBy" />
    <ChartCanvas
      v-else-if="config && profile!.distinct > 0"
      class="plot"
      :label="`Values of ${column.name}`"
      :config="config"
    />
    <p v-else class="plot hint">
      {{ profile ? "No values." : fetched.busy.value || splitting.busy.value ? "Counting…" : "" }}
    </p>
    <dl :class="{ wide: column.type === 'date' || column.type === 'text' }">
      <div v-for="[label, value] in figures" :key="label" class="row">
        <dt class="muted">{{ label }}</dt>
        <dd class="number truncate" :title="value">{{ value }}</dd>
      </div>
    </dl>
  </article>
</template>

<style scoped>
article {
  min-width: 0;
  min-height: 290px;
}
select {
  flex: none;
  height: 24px;
  margin-left: auto;
  font-size: var(--text-small);
}
.formula {
  flex: none;
}
.plot {
  flex: 1 0 140px;
}
dl {
  display: grid;
  grid-template-columns: auto auto;
  gap: 2px 20px;
  align-content: start;
  font-size: var(--text-small);
}
dl > div {
  justify-content: space-between;
}
dl.wide > :nth-child(n + 3) {
  grid-column: span 2;
}
dt {
  flex: none;
}
</style>
