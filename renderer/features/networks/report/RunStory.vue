<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base/words";
import type { Run } from "../../../../main/store/models";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";

const props = defineProps<{ run: Run }>();

const items = useItems();
const tabs = useTabs();
const table = computed(() => items.byId(props.run.data.item));

const judging = computed(() => {
  const { report, settings, test } = props.run;
  const baseline = "beside a baseline that ignores the inputs";
  return {
    holdout: `Judged on ${settings.split === "ordered" ? "the last rows" : "other rows"}, which it never saw, ${baseline}.`,
    folds: `Judged by ${settings.folds}-fold cross-validation, ${baseline}.`,
    test: `Judged on ${test?.name}, ${baseline}.`,
    none: "No rows were held out, so nothing shows how well it does on new ones.",
  }[report.judgedOn];
});
</script>

<template>
  <p class="muted">
    Trained on {{ countOf(run.report.trainingRows, "row") }} of
    <button v-if="table" class="link" @click="tabs.openItem(table)">{{ table.name }}</button>
    <template v-else>{{ run.data.name }}</template>. {{ judging }}
    <span v-if="table?.version !== run.data.version" class="badge warning"
      >The table has {{ table ? "changed" : "been deleted" }} since</span
    >
  </p>
</template>
