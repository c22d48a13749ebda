<script setup lang="ts">
import { computed } from "vue";
import type { TrainingSettings } from "../../../../core/learning";
import { useItems } from "../../../project/items";
import UiField from "../../../ui/UiField.vue";
import TableChoice from "../TableChoice.vue";
import NumberField from "../../../ui/NumberField.vue";

const WAYS = {
  random: ["Rows held out at random", "The report is about rows it never saw."],
  ordered: ["The last rows", "The fair test for data over time."],
  folds: ["Cross-validation", "Every row is held out once. Steadier for small tables, and slower."],
  test: ["Another table", "It needs the same columns."],
  none: ["Nothing", "All rows are trained on, and there is no report."],
};
type Way = keyof typeof WAYS;

const props = defineProps<{ table?: number }>();
const settings = defineModel<TrainingSettings>({ required: true });
const test = defineModel<number | undefined>("test", { required: true });

const items = useItems();
const otherTable = computed(() => items.ofKind("table").find(({ id }) => id !== props.table));

const way = computed({
  get(): Way {
    const { folds, holdout, split = "random" } = settings.value;
    if (items.byId(test.value)) return "test";
    return folds !== undefined ? "folds" : holdout === 0 ? "none" : split;
  },
  set(chosen) {
    test.value = chosen === "test" ? otherTable.value?.id : undefined;
    settings.value = {
      ...settings.value,
      folds: chosen === "folds" ? 10 : undefined,
      holdout: chosen === "none" ? 0 : undefined,
      split: chosen === "ordered" ? "ordered" : undefined,
    };
  },
});

const percent = computed({
  get: () => settings.value.holdout && Number((100 * settings.value.holdout).toPrecision(6)),
  set: (value) => (settings.value = { ...settings.value, holdout: value && value / 100 }),
});
</script>

<template>
  <UiField label="Judge it on" :hint="WAYS[way][1]">
    <select v-model="way">
      <option
        v-for="([title], value) in WAYS"
        :key="value"
        :value="value"
        :disabled="value === 'test' && !otherTable"
      >
        {{ title }}
      </option>
    </select>
  </UiField>
  <UiField v-if="way === 'test'" label="Test table"><TableChoice v-model="test" /></UiField>
  <NumberField
    v-else-if="way === 'folds'"
    label="Folds"
    hint="How many parts the rows are split into."
    :model-value="settings.folds"
    @update:model-value="settings = { ...settings, folds: $event ?? 10 }"
  />
  <NumberField v-else-if="way !== 'none'" v-model="percent" label="Per cent held out" :usual="20" />
</template>
