<script setup lang="ts">
import { computed, defineAsyncComponent, ref, watch } from "vue";
import { countOf, formatNumber } from "../../../../core/base";
import type { Item } from "../../../../main/store/types";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import BusyLine from "../../../ui/BusyLine.vue";
import MadeFrom from "./MadeFrom.vue";
import NoRows from "./NoRows.vue";
import { provideOpenTable } from "./openTable";
import QueryBar from "./QueryBar.vue";
import RowsView from "./RowsView.vue";
import TableActions from "./TableActions.vue";

const props = defineProps<{
  item: Item;
  /** Shows only these rows, which `rowsLabel` describes. */
  rows?: number[];
  rowsLabel?: string;
  /** For a table that a model or rules added columns to. */
  showsLastColumn?: boolean;
}>();

const RecipeBar = defineAsyncComponent(() => import("../../steps/RecipeBar.vue"));
const ProfileView = defineAsyncComponent(() => import("../columns/ProfileView.vue"));
const ScatterView = defineAsyncComponent(() => import("../charts/ScatterView.vue"));
const CorrelationView = defineAsyncComponent(() => import("../charts/CorrelationView.vue"));
const TimeView = defineAsyncComponent(() => import("../time/TimeView.vue"));

const VIEWS = [
  { value: "rows", title: "Rows" },
  { value: "profile", title: "Profile" },
  { value: "scatter", title: "Scatter" },
  { value: "correlation", title: "Correlation" },
  { value: "time", title: "Time" },
] as const;

const {
  summary,
  error,
  isPending,
  isSaving,
  chartsAtWork,
  session,
  retry,
  query,
  shownCount,
  provenance,
} = provideOpenTable(
  () => props.item,
  () => props.rows,
);
const shown = ref<(typeof VIEWS)[number]["value"]>("rows");
const pair = ref<[x: string, y: string]>();
const isChartEmpty = computed(() => shownCount.value === 0 && shown.value !== "rows");
const chart = computed(() => (isChartEmpty.value ? undefined : shown.value));

watch(
  () => props.rows,
  (rows) => rows && ([shown.value, query.value] = ["rows", {}]),
);

function plot(x: string, y: string): void {
  pair.value = [x, y];
  shown.value = "scatter";
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <ViewSwitch v-model="shown" label="View of the table" :options="VIEWS" />
      <TableActions />
    </div>
    <BusyLine :busy="isPending || isSaving || chartsAtWork.size > 0" @cancel="session.end" />
    <RecipeBar v-if="provenance?.hasRecipe" :sources="provenance.sources" />
    <MadeFrom v-else-if="provenance?.sources.length" :provenance />
    <template v-if="summary">
      <QueryBar :summary="summary" :rows-label="rows && (rowsLabel ?? 'Chosen rows')" />
      <UiNotice v-if="chart && chart !== 'rows' && shownCount < summary.rowCount" banner>
        This view follows the search and filters: it shows {{ formatNumber(shownCount) }} of
        {{ countOf(summary.rowCount, "row") }}.
      </UiNotice>
      <RowsView v-show="shown === 'rows'" class="grow" :summary="summary" :shows-last-column />
      <NoRows v-if="isChartEmpty" />
      <KeepAlive>
        <TimeView v-if="chart === 'time'" :summary="summary" />
        <ProfileView v-else-if="chart === 'profile'" :summary="summary" />
        <ScatterView v-else-if="chart === 'scatter'" :summary="summary" :pair="pair" />
        <CorrelationView v-else-if="chart === 'correlation'" :summary="summary" @plot="plot" />
      </KeepAlive>
    </template>
    <EmptyState v-else-if="!isPending" title="The table is not open">
      {{ error ?? "Opening it was cancelled." }}
      <template #actions><UiButton @click="retry">Try again</UiButton></template>
    </EmptyState>
  </div>
</template>
