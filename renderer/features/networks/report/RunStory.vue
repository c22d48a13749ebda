<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base";
import { describeJudging, type Run } from "../../../../core/learning";
import { useSources } from "../../../project/changes";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { tableOf } from "../training/openTraining";

const props = defineProps<{ run: Run }>();

const items = useItems();
const tabs = useTabs();
const table = computed(() => items.byId(props.run.data.item));
const sources = useSources(() => [{ role: "rows", version: props.run.data.version }]);
// A sent copy has the table, but not its version of then.
const status = computed(
  () => sources.value && (sources.value.at(0)?.status ?? (table.value ? "changed" : "lost")),
);

async function bringBack(): Promise<void> {
  const back = await tableOf(props.run.data);
  if (back) tabs.openItem(back);
}
</script>

<template>
  <p class="muted">
    Trained on {{ countOf(run.report.trainingRows, "row") }} of
    <button v-if="table" class="link" @click="tabs.openItem(table)">{{ table.name }}</button>
    <template v-else>{{ run.data.name }}</template>. {{ describeJudging(run) }}
    <span v-if="status === 'changed'" class="badge warning">The table has changed since</span>
    <span v-else-if="status === 'lost'" class="badge warning"
      >The table has been deleted since</span
    >
    <template v-else-if="status === 'deleted'">
      The table is not in the project, but the model keeps its rows.
      <button class="link" @click="bringBack">Bring them back</button>
    </template>
  </p>
</template>
