<script setup lang="ts">
import { ChartLine, Plus } from "@lucide/vue";
import { computed } from "vue";
import { alongRowNumbers, type Call, type Formula } from "../../../../core/formula";
import { countOf, formatPercent } from "../../../../core/base";
import type { ColumnInfo } from "../../../../core/data";
import { printFormula } from "../../../../core/rules";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import { openDialog } from "../../../ui/dialogs";
import { useRemoval } from "../../../shell/undo";
import EmptyState from "../../../ui/EmptyState.vue";
import NameDialog from "../../../ui/NameDialog.vue";
import { seriesColor } from "../../../ui/theme";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import FetchError from "../../../ui/FetchError.vue";
import { useChartData } from "../charts/useChartData";
import ColumnSelect from "../columns/ColumnSelect.vue";
import { FormulaDialog } from "../formulas/formulas";
import { useOpenTable } from "../table/openTable";
import { freeName, holdsNumbers } from "../words";
import type { Marks } from "./marksPlugin";
import TestCard from "./TestCard.vue";
import TimeChart from "./TimeChart.vue";
import { testOf, zoomWithin } from "./timeSettings";
import { useTimeTests } from "./useTimeTests";
import ZoomButtons from "./ZoomButtons.vue";

const props = defineProps<{ summary: TableSummary }>();

const MOST_TESTS = 6;
const DAY = 86_400_000;

const table = useOpenTable();
const { edit, shownCount } = table;
const isFiltered = computed(() => shownCount.value < props.summary.rowCount);
const { settings, time, times, extent, zoom, frame, addTest, chooseTime } = useTimeTests(
  () => props.summary,
);
const numeric = computed(() => props.summary.columns.filter(holdsNumbers));
const named = (wanted: string): ColumnInfo | undefined =>
  numeric.value.find(({ name }) => name === wanted);

/** Undefined while a field is empty. */
const tests = computed(() => {
  const stated = settings.value.tests.flatMap(
    (form) => testOf(form, time.value?.type === "date") ?? [],
  );
  return stated.length > 0 && stated.length === settings.value.tests.length ? stated : undefined;
});
const fetched = useChartData("data.windows", () => {
  const { combine, ends } = settings.value;
  const place = { view: table.charted.value, time: time.value?.name };
  return (
    tests.value &&
    frame.value && { ...place, frame: frame.value, tests: tests.value, combine, ends }
  );
});
const results = computed(() => fetched.value.value?.data);

const charted = computed(() =>
  [...new Set(settings.value.tests.map(({ column }) => column))].flatMap(
    (name) => named(name) ?? [],
  ),
);

function marksOn({ name }: ColumnInfo): Marks {
  const marked = settings.value.tests.flatMap(({ column, test, threshold, lower }, index) => {
    const result = results.value?.tests[index];
    const spans =
      result && "spans" in result && settings.value.tests.length > 1 ? result.spans : [];
    const limits =
      test === "slope" || test === "monotonic"
        ? []
        : [threshold, test === "mean" && lower?.threshold];
    const levels = limits.filter((limit) => typeof limit === "number");
    return column === name ? { color: seriesColor(index + 1), spans, levels } : [];
  });
  return { shaded: results.value?.combined?.spans ?? [], tests: marked };
}

/** Several rows a day, from midnight to midnight: their times may be in another column. */
const lacksTimeOfDay = computed(() => {
  if (time.value?.type !== "date" || !extent.value) return false;
  const { min, max, count } = extent.value;
  const hasText = props.summary.columns.some(({ type }) => type === "text");
  return (
    hasText &&
    min % DAY === 0 &&
    max % DAY === 0 &&
    count > (max - min) / DAY + 1 &&
    !time.value.preparation?.derived
  );
});

async function addTimeOfDay(): Promise<void> {
  const { columns } = props.summary;
  const days = time.value!.name;
  const afterDays = columns.slice(columns.findIndex(({ name }) => name === days));
  const times = [...afterDays, ...columns].find(({ type }) => type === "text")!.name;
  const text = printFormula({ op: "atTime", args: [{ column: days }, { column: times }] });
  const start = { name: freeName(`${days}_time`, columns), text };
  const name = await openDialog<string>(FormulaDialog, { table, start });
  if (name) chooseTime(name);
}

function zoomTo(from: number, to: number): void {
  zoom.value = zoomWithin(from, to, extent.value!);
}

async function saveColumn(): Promise<void> {
  const along: Formula = time.value ? { column: time.value.name } : { op: "rowNumber", args: [] };
  const op = settings.value.combine === "union" ? "or" : "and";
  const formula = tests
    .value!.map(({ column, ...test }): Call => ({
      op: "window",
      args: [{ column }, along],
      test: time.value ? test : alongRowNumbers(test),
    }))
    .reduce((all, window) => ({ op, args: [all, window] }));
  const [first] = tests.value!;
  const name = await openDialog<string>(NameDialog, {
    title: "Save the result as a column",
    action: "Save",
    name: freeName(`${first.column}_${first.test}`, props.summary.columns),
    apply: (name: string) => edit({ kind: "derive", name, formula }),
  });
  if (name) showToast(`Added ${name}: 1 where a passing window ends, and otherwise 0`);
}

const removeTest = useRemoval(() => settings.value.tests);
</script>

<template>
  <EmptyState
    v-if="numeric.length === 0"
    :icon="ChartLine"
    title="There are no numbers to follow over time"
  >
    In Rows, a column's menu can change its type.
  </EmptyState>
  <div v-else class="grow layout">
    <div class="view side">
      <div class="scroll padded stack">
        <ColumnSelect
          :model-value="time?.name ?? ''"
          label="Time"
          none="Row number"
          :columns="summary.columns.filter(({ type }) => type !== 'text')"
          @update:model-value="chooseTime"
        />
        <UiButton v-if="lacksTimeOfDay" small @click="addTimeOfDay">Add the time of day…</UiButton>
        <UiField v-if="settings.tests.length > 1" label="A row passes with">
          <select v-model="settings.combine">
            <option value="union">Any test (union)</option>
            <option value="intersection">Every test (intersection)</option>
          </select>
        </UiField>
        <TestCard
          v-for="(form, index) in settings.tests"
          :key="`${index} of ${settings.tests.length}`"
          :model-value="form"
          :number="index + 1"
          :columns="numeric"
          :time="time"
          :result="results?.tests[index]"
          :removable="settings.tests.length > 1"
          @remove="removeTest(index, `test ${index + 1}`)"
        />
      </div>
      <div class="row footer">
        <UiButton
          :icon="Plus"
          :disabled="!frame || settings.tests.length >= MOST_TESTS"
          @click="addTest"
          >Add test</UiButton
        >
        <UiButton :disabled="!tests || !results?.combined || isFiltered" @click="saveColumn"
          >Save as column…</UiButton
        >
      </div>
    </div>
    <div v-if="frame" class="view">
      <div class="toolbar">
        <p class="grow number" role="status">
          <template v-if="results?.combined">
            <b>{{ countOf(results.combined.rows, "row") }}</b>
            ({{ formatPercent(results.combined.rows / shownCount) }}) in
            {{ countOf(results.combined.runs, "stretch", "stretches") }}
          </template>
          <span v-else-if="!fetched.busy.value" class="muted">Complete the tests on the left.</span>
        </p>
        <ZoomButtons :frame="frame" :is-zoomed="zoom !== undefined" @zoom="zoomTo" />
      </div>
      <div class="scroll padded stack">
        <FetchError :of="fetched" />
        <TimeChart
          v-for="column in charted"
          :key="column.name"
          :is-filtered
          :column="column"
          :time="time"
          :frame="frame"
          :marks="marksOn(column)"
          @zoom="zoomTo"
        />
      </div>
      <div class="footer">
        <label class="row"
          ><input v-model="settings.ends" type="checkbox" /> Shade only the last row of each passing
          window</label
        >
        <p class="hint">
          {{
            isFiltered
              ? "A saved column covers every row: clear the filters, or choose New Table from Shown Rows."
              : "A saved column marks those rows, as they use nothing from the future."
          }}
          Drag or scroll on a chart to zoom.
        </p>
      </div>
    </div>
    <EmptyState
      v-else-if="extent?.stepBack !== undefined && time"
      :icon="ChartLine"
      title="The rows are not in order of time"
    >
      In row {{ extent.stepBack }}, {{ time.name }} is earlier than in a row before it. Reorder the
      table, or choose another time.
      <template #actions>
        <UiButton primary @click="edit({ kind: 'sort', column: time.name, descending: false })">
          Reorder the rows by {{ time.name }}
        </UiButton>
      </template>
    </EmptyState>
    <EmptyState v-else-if="extent" :icon="ChartLine" title="No row has a time"
      >Choose another time on the left.</EmptyState
    >
    <div v-else class="padded"><FetchError :of="times" /></div>
  </div>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / 280px minmax(0, 1fr);
  min-height: 0;
}
.side {
  border-right: 1px solid var(--border);
}
.footer {
  flex: none;
  padding: 10px 16px;
  border-top: 1px solid var(--border);
}
</style>
