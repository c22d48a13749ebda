<script setup lang="ts">
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base/words";
import { labelOfFigure } from "../../../../core/learning/wording/figures";
import { startJob } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import FetchError from "../../../ui/FetchError.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import { useLatest } from "../../../ui/useLatest";
import ShareBar from "../ShareBar.vue";
import TableChoice from "../TableChoice.vue";
import ModelCard from "../model/ModelCard.vue";
import { useOpenModel } from "../model/openModel";
import DecisionMap from "./DecisionMap.vue";

const MOST_SHOWN = 100;

const items = useItems();
const { version, summary } = useOpenModel();
const table = ref<number>();
// Kept apart, so that a change to another item does not start the measuring again.
const tableVersion = computed(() => items.byId(table.value)?.version);
const fraction = ref<number>();

const fetched = useLatest(
  () =>
    summary.value.run || table.value
      ? { model: version.value, table: tableVersion.value }
      : undefined,
  (input) =>
    startJob("networks.importance", input, {
      title: "Measuring importance",
      fraction: (done) => (fraction.value = done),
    }).result,
);
const { value: importance, error, busy, retry } = fetched;

const ownRows = computed(() => {
  const judgedOn = summary.value.run?.report.judgedOn;
  return (
    judgedOn && (judgedOn === "holdout" || judgedOn === "test" ? "Held-out rows" : "Training rows")
  );
});
const hint = computed(() => {
  if (!importance.value) return "How much worse the model does when one column is shuffled.";
  const { metric, rows } = importance.value;
  return `${labelOfFigure(metric)} falls by this much when one column is shuffled, on ${countOf(rows, "row")}. Grey bars are within chance. Columns that say the same share the credit.`;
});
</script>

<template>
  <div class="scroll padded">
    <div class="card-grid">
      <ModelCard title="Importance" :hint="hint">
        <template #controls
          ><TableChoice v-model="table" :none="ownRows" aria-label="Rows to measure on"
        /></template>
        <ProgressBar v-if="busy" label="Measuring importance" :fraction="fraction" />
        <FetchError v-else-if="error" :of="fetched" />
        <ul v-else-if="importance">
          <ShareBar
            v-for="{ name, drop, deviation } in importance.columns.slice(0, MOST_SHOWN)"
            :key="name"
            :name="name"
            :share="drop / (importance.columns[0].drop || 1)"
            :value="drop.toFixed(3).replace('-0.000', '0.000')"
            :faint="drop <= deviation"
          />
        </ul>
        <p v-else-if="ownRows || table"><UiButton @click="retry">Measure</UiButton></p>
        <p v-else class="muted">Choose a table that has the model's columns and its target.</p>
      </ModelCard>
      <DecisionMap v-if="summary.inputs.length > 1" />
    </div>
  </div>
</template>
