<script setup lang="ts">
import NumberInput from "../../../ui/NumberInput.vue";
import type { TestForm } from "./timeSettings";

defineProps<{
  label: string;
  slider: { min: number; max: number; step: number } | undefined;
  without?: "comparison" | "threshold";
  unit?: string;
}>();
const compare = defineModel<TestForm["compare"]>("compare", { required: true });
const threshold = defineModel<number | "">("threshold", { required: true });

const COMPARISONS: Record<TestForm["compare"], [withThreshold: string, alone: string]> = {
  GT: ["above", "higher"],
  GE: ["at least", "higher or level"],
  LT: ["below", "lower"],
  LE: ["at most", "lower or level"],
  EQ: ["equal to", "the same"],
  NE: ["other than", "different"],
};
</script>

<template>
  <div class="row">
    <select
      v-if="without !== 'comparison'"
      v-model="compare"
      :class="{ grow: without === 'threshold' }"
      :aria-label="`${label}: comparison`"
    >
      <option v-for="(titles, name) in COMPARISONS" :key="name" :value="name">
        {{ titles[without === "threshold" ? 1 : 0] }}
      </option>
    </select>
    <NumberInput
      v-if="without !== 'threshold'"
      v-model="threshold"
      class="grow"
      :aria-label="label"
    />
  </div>
  <div v-if="slider && without !== 'threshold'" class="row">
    <input
      :key="`${slider.min} ${slider.max}`"
      v-bind="slider"
      v-model.number="threshold"
      class="grow"
      type="range"
      :aria-label="`${label}: slider`"
    />
    <span v-if="unit" class="hint">{{ unit }}</span>
  </div>
</template>
