<script setup lang="ts">
import { computed } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import type { TrainingPreview, TrainingSettings } from "../../../../core/learning";
import { useItems } from "../../../project/items";
import UiField from "../../../ui/UiField.vue";
import TableChoice from "../TableChoice.vue";
import NumberField from "../../../ui/NumberField.vue";

const WAYS = {
  holdout: ["Rows held out", "The report is about rows it never saw."],
  folds: ["Cross-validation", "Every row is held out once. Steadier for small tables, and slower."],
  test: ["Another table", "It needs the same columns."],
  none: ["Nothing", "All rows are trained on, and there is no report."],
};
type Way = keyof typeof WAYS;

const props = defineProps<{ table?: number; columns: ColumnInfo[]; preview?: TrainingPreview }>();
const settings = defineModel<TrainingSettings>({ required: true });
const test = defineModel<number | undefined>("test", { required: true });

const items = useItems();
const otherTable = computed(() => items.ofKind("table").find(({ id }) => id !== props.table));

const way = computed({
  get(): Way {
    const { folds, holdout } = settings.value;
    if (items.byId(test.value)) return "test";
    return folds !== undefined ? "folds" : holdout === 0 ? "none" : "holdout";
  },
  set(chosen) {
    test.value = chosen === "test" ? otherTable.value?.id : undefined;
    settings.value = {
      ...settings.value,
      folds: chosen === "folds" ? 10 : undefined,
      holdout: chosen === "none" ? 0 : undefined,
    };
  },
});

const SPLITS = {
  usual: { title: "As the rows call for", split: undefined, group: undefined },
  random: { title: "At random", split: "random", group: false },
  ordered: { title: "By time: the last rows", split: "ordered", group: undefined },
} as const;
const BY_COLUMN = "column:";

const groupable = computed(() =>
  props.columns.filter(({ name }) => !props.preview?.targets.includes(name)),
);
const splitting = computed({
  get(): string {
    const { split, group } = settings.value;
    if (typeof group === "string") return BY_COLUMN + group;
    return split ?? (group === false ? "random" : "usual");
  },
  set(chosen) {
    const { split, group } = chosen.startsWith(BY_COLUMN)
      ? { split: undefined, group: chosen.slice(BY_COLUMN.length) }
      : SPLITS[chosen as keyof typeof SPLITS];
    settings.value = { ...settings.value, split, group };
  },
});
/** What was found in the rows, the plan says with a way to overrule it. */
const splitHint = computed(() => {
  const { kind, column, reason } = props.preview?.split ?? {};
  if (kind === "test" || kind === "none") return "For the rows that tell training when to stop.";
  if (splitting.value !== "usual" || kind === "random") return reason;
  return kind && `By ${kind === "time" ? "the time in " : ""}${column}.`;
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
  <UiField label="Split" :hint="splitHint">
    <select v-model="splitting">
      <option v-for="({ title }, value) in SPLITS" :key="value" :value="value">{{ title }}</option>
      <optgroup label="Keep together the rows of one">
        <option v-for="{ name } in groupable" :key="name" :value="BY_COLUMN + name">
          By {{ name }}
        </option>
      </optgroup>
    </select>
  </UiField>
</template>
