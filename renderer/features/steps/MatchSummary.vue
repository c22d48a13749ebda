<script setup lang="ts">
import { countOf } from "../../../core/base";
import type { JoinMatch, TableKey } from "../../../core/data";
import NoticeList from "../../ui/NoticeList.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { tableName } from "./words";

defineProps<{ match: JoinMatch; table: TableKey }>();
const emit = defineEmits<{ loosen: [] }>();
</script>

<template>
  <UiNotice
    :tone="
      match.matched === 0 ? 'warning' : match.unmatched + match.multiplied > 0 ? 'info' : 'good'
    "
  >
    {{ countOf(match.matched, "row matches", "rows match") }} and
    {{ countOf(match.unmatched, "does not", "do not") }}.
    {{ match.multiplied === 0 ? "No row multiplies." : "" }}
    <template v-if="match.otherUnmatched > 0">
      In {{ tableName(table) }}, {{ countOf(match.otherUnmatched, "row has", "rows have") }} no
      match.
    </template>
  </UiNotice>
  <NoticeList :notices="match.notices" :action-for="() => () => emit('loosen')" />
</template>
