<script setup lang="ts">
import { ChevronLeft, ChevronRight } from "@lucide/vue";
import { computed } from "vue";
import { countOf, formatNumber } from "../../../../core/base";
import type { RowPlace } from "../../../../main/ipc/calls/runs";
import LazyInput from "../../../ui/LazyInput.vue";
import UiButton from "../../../ui/UiButton.vue";
import type { RowChoice } from "./useRunExplanation";

// Chooses a row by its number, by a value in it, or among those that did not fire the rule.
// There is no `place` while no row holds the search text.
const props = defineProps<{ place?: RowPlace }>();
const choice = defineModel<RowChoice>({ required: true });

const found = computed(() => {
  const { place } = props;
  const { search } = choice.value;
  if (!place) return `No row of this run holds “${search}”.`;
  if (search !== "") return `“${search}” is in ${countOf(place.found, "row")}.`;
  if (place.found === 0) return "It fired in every row.";
  return `It did not fire in ${formatNumber(place.found)} of ${countOf(place.rowCount, "row")}.`;
});

function goTo(row: number | undefined): void {
  if (row !== undefined) choice.value = { ...choice.value, row };
}

function goToNumber(typed: string): void {
  const row = Math.max(0, Math.round(Number(typed)));
  if (typed !== "" && Number.isSafeInteger(row)) choice.value = { search: "", row };
}

const search = computed({
  get: () => choice.value.search,
  set: (text) => (choice.value = { search: text }),
});
</script>

<template>
  <div class="finder">
    <label class="row">
      <span class="hint">Row</span>
      <LazyInput
        type="number"
        min="0"
        :max="place && place.rowCount - 1"
        :text="String(place?.row ?? '')"
        @commit="goToNumber"
      />
    </label>
    <input
      type="search"
      maxlength="1000"
      aria-label="Find a row"
      placeholder="Find a row…"
      title="Type any value that the row holds"
      v-model.trim="search"
      @keydown.enter="goTo(place?.next)"
    />
    <p class="row found">
      <span class="hint grow number">{{ found }}</span>
      <UiButton
        quiet
        small
        :icon="ChevronLeft"
        label="The previous of these rows"
        :aria-disabled="place?.previous === undefined"
        @click="goTo(place?.previous)"
      />
      <UiButton
        quiet
        small
        :icon="ChevronRight"
        label="The next of these rows"
        :aria-disabled="place?.next === undefined"
        @click="goTo(place?.next)"
      />
    </p>
  </div>
</template>

<style scoped>
.finder {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 4px 8px;
}
label input {
  min-width: 68px;
  max-width: 120px;
  width: auto;
  field-sizing: content;
}
.found {
  grid-column: 1 / -1;
  gap: 0;
  overflow-wrap: anywhere;
}
/* Not `disabled`, which would drop the keyboard's focus at the last row. */
[aria-disabled="true"] {
  opacity: 0.45;
}
</style>
