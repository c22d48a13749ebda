<script setup lang="ts">
import { X } from "@lucide/vue";
import { computed, watch } from "vue";
import { countOf } from "../../../../core/base";
import type { ColumnInfo } from "../../../../core/data";
import type { WindowResults } from "../../../../main/ipc/calls/data";
import NumberInput from "../../../ui/NumberInput.vue";
import UiButton from "../../../ui/UiButton.vue";
import { useChartData } from "../charts/useChartData";
import { useOpenTable } from "../table/openTable";
import LimitField from "./LimitField.vue";
import { sliderRange, type TestForm } from "./timeSettings";
import { usualThreshold } from "./useTimeTests";

const props = defineProps<{
  number: number;
  columns: ColumnInfo[];
  time: ColumnInfo | undefined;
  result: WindowResults["tests"][number] | undefined;
  removable: boolean;
}>();
const emit = defineEmits<{ remove: [] }>();
const form = defineModel<TestForm>({ required: true });

const TESTS: Record<TestForm["test"], string> = {
  value: "Every value is",
  mean: "The mean is",
  slope: "The slope is",
  monotonic: "Each value, against the last, is",
  transition: "The values cross",
};
const UNIT_TITLES = { s: "second", m: "minute", h: "hour", d: "day" };

const { charted } = useOpenTable();
const onDates = computed(() => props.time?.type === "date");
const isKnown = computed(() => props.columns.some(({ name }) => name === form.value.column));
const fetched = useChartData("data.range", () =>
  isKnown.value ? { view: charted.value, column: form.value.column } : undefined,
);
const range = computed(() => fetched.value.value?.data);
const slider = computed(() => {
  if (!range.value?.count) return undefined;
  const { min, max } = range.value;
  if (form.value.test !== "slope") return sliderRange(min, max);
  const steepest = (max - min) / (form.value.window || 1);
  return sliderRange(form.value.absolute ? 0 : -steepest, steepest);
});

/** A threshold for another column, or for a slope, would be far off the scale. */
function resetThreshold(): void {
  form.value.lower = undefined;
  if (!range.value || !slider.value) return;
  const isSlope = form.value.test === "slope";
  form.value.threshold = isSlope
    ? Number((slider.value.max / 10).toPrecision(1))
    : usualThreshold(range.value);
}
watch(
  () => fetched.value.value?.input.column,
  (now, before) => now && before && resetThreshold(),
);
watch(() => form.value.test === "slope", resetThreshold);

function setBounded(event: Event): void {
  const isBounded = (event.target as HTMLInputElement).checked;
  form.value.lower = isBounded ? { compare: "GE", threshold: slider.value?.min ?? 0 } : undefined;
  if (isBounded) form.value.compare = "LE";
}
</script>

<template>
  <fieldset class="stack tight test" :aria-label="`Test ${number}`">
    <div class="row">
      <i class="swatch" :style="{ background: `var(--series-${number + 1})` }" />
      <select v-model="form.column" class="grow" aria-label="Column">
        <option v-if="!isKnown" :value="form.column" disabled>{{ form.column }}</option>
        <option v-for="{ name } in columns" :key="name" :value="name">{{ name }}</option>
      </select>
      <UiButton
        v-if="removable"
        quiet
        small
        :icon="X"
        :label="`Remove test ${number}`"
        @click="emit('remove')"
      />
    </div>
    <div class="row">
      <span class="muted">Over</span>
      <NumberInput v-model="form.window" class="grow" aria-label="Window" />
      <select v-if="onDates" v-model="form.unit" aria-label="Unit of time">
        <option v-for="(title, unit) in UNIT_TITLES" :key="unit" :value="unit">{{ title }}s</option>
      </select>
      <span v-else class="muted truncate unit">{{ time ? `of ${time.name}` : "rows" }}</span>
    </div>
    <select v-model="form.test" aria-label="Test">
      <option v-for="(title, test) in TESTS" :key="test" :value="test">{{ title }}</option>
    </select>
    <LimitField
      v-model:compare="form.compare"
      v-model:threshold="form.threshold"
      label="Threshold"
      :slider="slider"
      :without="
        form.test === 'transition'
          ? 'comparison'
          : form.test === 'monotonic'
            ? 'threshold'
            : undefined
      "
      :unit="
        form.test === 'slope'
          ? `per ${onDates ? UNIT_TITLES[form.unit] : time ? 'unit' : 'row'}`
          : undefined
      "
    />
    <template v-if="form.test === 'mean'">
      <label class="row"
        ><input type="checkbox" :checked="Boolean(form.lower)" @change="setBounded" /> With a lower
        limit too</label
      >
      <LimitField
        v-if="form.lower"
        v-model:compare="form.lower.compare"
        v-model:threshold="form.lower.threshold"
        label="Lower limit"
        :slider="slider"
      />
    </template>
    <label v-if="form.test === 'slope'" class="row"
      ><input v-model="form.absolute" type="checkbox" /> Rising or falling alike</label
    >
    <label v-if="form.test === 'monotonic'" class="row"
      ><input v-model="form.allowResets" type="checkbox" /> Forgive single resets</label
    >
    <p v-if="result && 'error' in result" class="hint error" role="alert">{{ result.error }}</p>
    <p v-else-if="result && removable" class="hint number">{{ countOf(result.rows, "row") }}</p>
  </fieldset>
</template>

<style scoped>
.test {
  flex: none;
  padding-top: 12px;
  border-top: 1px solid var(--border);
}
.unit {
  max-width: 110px;
}
</style>
