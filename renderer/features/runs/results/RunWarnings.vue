<script setup lang="ts">
import { ref } from "vue";
import { countOf } from "../../../../core/base";
import type { RunNotice } from "../../../../core/rules";
import type { Item } from "../../../../main/store/types";
import { useTabs } from "../../../shell/tabs";
import DriftChart from "../../../ui/DriftChart.vue";
import SentenceText from "../../../ui/SentenceText.vue";
import UiNotice from "../../../ui/UiNotice.vue";

const SHOWN_AT_FIRST = 2;

// `table` is the one that the run made, in which a warning's rows can be shown.
const props = defineProps<{ notices: RunNotice[]; table?: Item }>();
const showsAll = ref(false);

function actionFor({ rows, rowCount }: RunNotice): string {
  if (rowCount === 1) return "Show the row";
  return `Show the ${rows.length < rowCount ? "first " : ""}${countOf(rows.length, "row")}`;
}

function show({ rows }: RunNotice): void {
  useTabs().openItem(props.table!, { rows, rowsLabel: "Rows with a warning" });
}
</script>

<template>
  <section v-if="notices.length > 0" class="stack tight" aria-label="Warnings">
    <UiNotice
      v-for="(warning, at) in showsAll ? notices : notices.slice(0, SHOWN_AT_FIRST)"
      :key="at"
      tone="warning"
    >
      <p>
        <template v-if="warning.place.line">Line {{ warning.place.line }}: </template
        ><SentenceText :sentence="warning.message" />
      </p>
      <p v-if="warning.code === 'seen-rows'">
        These results use the model’s own scores. To judge rules fairly, give the table out-of-fold
        scores with the model’s Score a Table, and test those columns.
      </p>
      <DriftChart v-if="warning.drift" :drift="warning.drift" />
      <button v-if="table && warning.rowCount > 0" class="link" @click="show(warning)">
        {{ actionFor(warning) }}
      </button>
    </UiNotice>
    <p v-if="notices.length > SHOWN_AT_FIRST">
      <button class="link" @click="showsAll = !showsAll">
        {{ showsAll ? "Show fewer" : `Show all ${notices.length} warnings` }}
      </button>
    </p>
  </section>
</template>
