<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base/words";
import { describeJudging, type Run } from "../../../../core/learning/wording/runs";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";

const props = defineProps<{ run: Run }>();

const items = useItems();
const tabs = useTabs();
const table = computed(() => items.byId(props.run.data.item));
</script>

<template>
  <p class="muted">
    Trained on {{ countOf(run.report.trainingRows, "row") }} of
    <button v-if="table" class="link" @click="tabs.openItem(table)">{{ table.name }}</button>
    <template v-else>{{ run.data.name }}</template>. {{ describeJudging(run) }}
    <span v-if="table?.version !== run.data.version" class="badge warning"
      >The table has {{ table ? "changed" : "been deleted" }} since</span
    >
  </p>
</template>
