<script setup lang="ts">
import { computed, ref } from "vue";
import { formatNumber } from "../../../../core/base";
import {
  figuresOf,
  formatFigure,
  formatInterval,
  type Metrics,
  nameOfPart,
} from "../../../../core/learning";
import FetchError from "../../../ui/FetchError.vue";
import UiTable from "../../../ui/UiTable.vue";
import { useLatest } from "../../../ui/useLatest";
import { useTableInfo } from "../../data/tableInfo";
import ModelCard from "../model/ModelCard.vue";
import { type CutoffTrial, useOpenModel } from "../model/openModel";

const props = defineProps<{ metrics: Metrics; choice?: CutoffTrial }>();

const { session, version, summary } = useOpenModel();
const { value: info } = useTableInfo(() => {
  const { test, data } = summary.value.run!;
  return (test ?? data).version;
});
const column = ref<string>();
const fetched = useLatest(
  () =>
    column.value === undefined
      ? undefined
      : { model: version.value, column: column.value, choice: props.choice },
  (input) => session.call("networks.breakdown", input),
);
const breakdown = fetched.value;

const figures = computed(() => figuresOf(props.metrics));
const chosen = ref<string>();
const figure = computed(
  () => figures.value.find(({ key }) => key === chosen.value) ?? figures.value[0],
);
</script>

<template>
  <ModelCard
    title="By column"
    hint="A model that is good on the whole can be poor for one region, age or product."
  >
    <template #controls>
      <select
        v-if="breakdown"
        :value="figure.key"
        aria-label="Figure"
        @change="chosen = ($event.target as HTMLSelectElement).value"
      >
        <option v-for="{ key, label } in figures" :key="key" :value="key">{{ label }}</option>
      </select>
      <select v-model="column" aria-label="Break down by">
        <option :value="undefined" disabled>Choose a column</option>
        <option v-for="{ name } in info?.columns" :key="name" :value="name">{{ name }}</option>
      </select>
    </template>
    <FetchError :of="fetched" />
    <div
      v-if="breakdown"
      class="table-frame"
      tabindex="0"
      role="group"
      aria-label="By column, as a table"
    >
      <UiTable
        :titles="[breakdown.column, 'Rows', figure.label, 'Likely', 'Baseline']"
        :numbers="[1, 2, 3, 4]"
      >
        <tr v-for="(part, at) in breakdown.parts" :key="at">
          <td
            class="truncate"
            :class="{ muted: part.value === null }"
            :title="nameOfPart(part.value)"
          >
            {{ nameOfPart(part.value) }}
          </td>
          <td class="number">{{ formatNumber(part.rows) }}</td>
          <td class="number medium">
            <span v-if="part.worseThanBaseline.includes(figure.key)" class="badge bad">Worse</span>
            {{ formatFigure(figure, part.metrics) }}
          </td>
          <td class="number muted">{{ formatInterval(figure, part.intervals) ?? "–" }}</td>
          <td class="number muted">{{ formatFigure(figure, part.baseline) }}</td>
        </tr>
      </UiTable>
    </div>
  </ModelCard>
</template>

<style scoped>
.truncate {
  max-width: 200px;
}
</style>
