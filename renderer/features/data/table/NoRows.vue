<script setup lang="ts">
import { SearchX } from "@lucide/vue";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import { useOpenTable } from "./openTable";

const { summary, query } = useOpenTable();
</script>

<template>
  <EmptyState v-if="summary?.rowCount" :icon="SearchX" title="No row matches">
    Change the search or remove a filter.
    <template #actions>
      <UiButton @click="query = { sort: query.sort }">Clear search and filters</UiButton>
    </template>
  </EmptyState>
  <EmptyState v-else :icon="SearchX" title="This table has no rows">
    Paste cells in Rows, or reload its file.
  </EmptyState>
</template>
