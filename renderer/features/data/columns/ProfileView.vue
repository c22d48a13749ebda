<script setup lang="ts">
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import UiButton from "../../../ui/UiButton.vue";
import ProfileCard from "./ProfileCard.vue";

const props = defineProps<{ summary: TableSummary }>();

const BATCH = 48;
const SEARCH_FROM = 12;

const search = ref("");
const limit = ref(BATCH);
const matching = computed(() =>
  props.summary.columns.filter(({ name }) =>
    name.toLowerCase().includes(search.value.toLowerCase()),
  ),
);
</script>

<template>
  <div class="scroll padded stack">
    <div class="row">
      <input
        v-if="summary.columns.length >= SEARCH_FROM || search"
        v-model.trim="search"
        type="search"
        placeholder="Find a column"
        aria-label="Find a column"
      />
      <p class="hint grow">
        Half the values lie below the median. The standard deviation is a typical distance from the
        mean.
      </p>
    </div>
    <div class="cards">
      <ProfileCard v-for="column in matching.slice(0, limit)" :key="column.name" :column="column" />
    </div>
    <p v-if="matching.length === 0" class="muted">
      No column's name contains that. Try a shorter part.
    </p>
    <p v-if="matching.length > limit" class="row muted">
      <UiButton @click="limit += BATCH">Show more</UiButton>
      {{ countOf(matching.length - limit, "more column") }}
    </p>
  </div>
</template>

<style scoped>
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(310px, 1fr));
  gap: 12px;
}
</style>
