<script setup lang="ts">
import { defineAsyncComponent, ref, watch } from "vue";
import type { Item } from "../../../../main/store/types";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import BusyLine from "./BusyLine.vue";
import { provideOpenTable } from "./openTable";
import RowsView from "./RowsView.vue";
import TableActions from "./TableActions.vue";

const props = defineProps<{
  item: Item;
  /** Shows only these rows, which `rowsLabel` describes. */
  rows?: number[];
  rowsLabel?: string;
}>();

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

const { summary, error, isPending, isSaving, chartsAtWork, session, retry, query } =
  provideOpenTable(
    () => props.item,
    () => props.rows,
  );
const shown = ref<(typeof VIEWS)[number]["value"]>("rows");
const pair = ref<[x: string, y: string]>();

watch(
  () => props.rows,
  (rows) => rows && ([shown.value, query.value] = ["rows", {}]),
);

function plot(x: string, y: string): void {
  [pair.value, shown.value] = [[x, y], "scatter"];
}

/** Keeps the table's Undo and Redo from taking the keys of a field that is being typed in. */
function keepFieldKeys(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches("input:not([type=checkbox], [type=range])");
  if (isTyping && /^[yz]$/i.test(event.key)) event.stopPropagation();
}
</script>

<template>
  <div class="view" @keydown="keepFieldKeys">
    <div class="toolbar">
      <ViewSwitch v-model="shown" label="View of the table" :options="VIEWS" />
      <TableActions />
    </div>
    <BusyLine :busy="isPending || isSaving || chartsAtWork.size > 0" @cancel="session.end" />
    <template v-if="summary">
      <RowsView
        v-show="shown === 'rows'"
        class="grow"
        :summary="summary"
        :rows-label="rows && (rowsLabel ?? 'Chosen rows')"
        :is-shown="shown === 'rows'"
      />
      <KeepAlive>
        <ProfileView v-if="shown === 'profile'" :summary="summary" />
        <ScatterView v-else-if="shown === 'scatter'" :summary="summary" :pair="pair" />
        <CorrelationView v-else-if="shown === 'correlation'" :summary="summary" @plot="plot" />
        <TimeView v-else-if="shown === 'time'" :summary="summary" />
      </KeepAlive>
    </template>
    <EmptyState v-else-if="!isPending" title="The table is not open">
      {{ error ?? "Opening it was cancelled." }}
      <template #actions><UiButton @click="retry">Try again</UiButton></template>
    </EmptyState>
  </div>
</template>
