<script setup lang="ts">
import { computed } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import type { TrainingPreview, TrainingSettings } from "../../../../core/learning";
import { useTraining } from "./trainingStore";
import ColumnChecklist from "./ColumnChecklist.vue";

const props = defineProps<{
  columns: ColumnInfo[];
  preview?: TrainingPreview;
  settings: TrainingSettings;
}>();

const candidates = computed(() => {
  const targets = new Set(
    props.settings.labels ?? props.settings.targets ?? props.preview?.targets,
  );
  return props.columns.filter(({ name }) => !targets.has(name));
});
const notes = computed(
  () => new Map(props.preview?.ignored.map(({ name, reason }) => [name, reason])),
);
const checked = computed(() => {
  const ignored = new Set(props.settings.ignore);
  const used = new Set(props.settings.use);
  const isUsual = ({ name, role }: ColumnInfo): boolean =>
    role === "input" && !notes.value.has(name);
  return candidates.value.filter(
    (column) => !ignored.has(column.name) && (used.has(column.name) || isUsual(column)),
  );
});

const toggle = (names: string[], isOn: boolean): void =>
  useTraining().change(isOn ? { use: names } : { ignore: names });
</script>

<template>
  <ColumnChecklist
    label="Learn from"
    :names="candidates.map(({ name }) => name)"
    :checked="checked.map(({ name }) => name)"
    :notes="notes"
    @change="toggle"
  />
</template>
