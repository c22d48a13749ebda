<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { countOf, formatNumber, formatPercent, roundStatistic } from "../../../../core/base";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import FetchError from "../../../ui/FetchError.vue";
import UiButton from "../../../ui/UiButton.vue";
import { formatValue } from "../charts/axes";
import { useChartData } from "../charts/useChartData";
import { useOpenTable } from "../table/openTable";
import ProfileCard from "./ProfileCard.vue";
import { useColumnChoice } from "./useColumnChoice";

const props = defineProps<{ summary: TableSummary }>();

const BATCH = 48;
const SEARCH_FROM = 12;

const search = ref("");
const limit = ref(BATCH);
const matching = computed(() =>
  props.summary.columns.filter(({ name }) =>
    name.toLowerCase().includes(search.value.toLowerCase()),
  ),
);

const { charted, shownCount } = useOpenTable();
const outcomes = computed(() =>
  props.summary.columns
    .filter(({ type }) => type !== "date")
    .toSorted((a, b) => Number(b.role === "output") - Number(a.role === "output")),
);
const splitBy = useColumnChoice(
  () => outcomes.value,
  () => undefined,
);
const chosenClass = ref<string>();
watch(splitBy, () => (chosenClass.value = undefined), { flush: "sync" });
const fetched = useChartData("data.split", () =>
  splitBy.value
    ? { view: charted.value, outcome: { column: splitBy.value, positive: chosenClass.value } }
    : undefined,
);
// An edit may take the chosen class away.
watch(fetched.error, (error) => error && (chosenClass.value = undefined));
const overall = computed(() => {
  const split = fetched.value.value?.data;
  return split?.column === splitBy.value && !fetched.error.value ? split : undefined;
});
const outcome = computed(
  () => overall.value && { column: overall.value.column, positive: overall.value.positive },
);
const story = computed(() => {
  if (!overall.value)
    return "Half the values lie below the median. The standard deviation is a typical distance from the mean.";
  const { rows, positives, mean } = overall.value;
  if (mean === null) return "None of these rows has an outcome.";
  const column = outcomes.value.find(({ name }) => name === splitBy.value)!;
  const figure =
    positives === undefined
      ? `overall mean, ${formatValue(roundStatistic(mean), column)} over`
      : `overall rate, ${formatPercent(mean)}: ${formatNumber(positives)} of`;
  const lacking = shownCount.value - rows;
  const left = lacking > 0 ? ` Left out for a missing outcome: ${countOf(lacking, "row")}.` : "";
  return `The line marks the ${figure} ${countOf(rows, "row")}. A pale bar rests on few rows.${left}`;
});
</script>

<template>
  <div class="scroll padded stack">
    <div class="row wrap">
      <label class="row">
        <span class="muted">Split by</span>
        <select v-model="splitBy">
          <option value="">Nothing</option>
          <option v-for="{ name } in outcomes" :key="name" :value="name">{{ name }}</option>
        </select>
      </label>
      <label v-if="overall?.classes" class="row">
        <span class="muted">Rate of</span>
        <select
          :value="overall.positive"
          @change="chosenClass = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="name in overall.classes" :key="name" :value="name">{{ name }}</option>
        </select>
      </label>
      <input
        v-if="summary.columns.length >= SEARCH_FROM || search"
        v-model.trim="search"
        type="search"
        placeholder="Find a column"
        aria-label="Find a column"
      />
      <p class="hint story">{{ story }}</p>
    </div>
    <FetchError :of="fetched" />
    <div class="cards">
      <ProfileCard v-for="column in matching.slice(0, limit)" :key="column.name" :column :outcome />
    </div>
    <p v-if="matching.length === 0" class="muted">
      No column's name contains that. Try a shorter part.
    </p>
    <p v-if="matching.length > limit" class="row muted">
      <UiButton @click="limit += BATCH">Show more</UiButton>
      {{ countOf(matching.length - limit, "more column") }}
    </p>
  </div>
</template>

<style scoped>
select {
  max-width: 200px;
}
.story {
  flex: 1 1 300px;
}
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(310px, 1fr));
  gap: 12px;
}
</style>
