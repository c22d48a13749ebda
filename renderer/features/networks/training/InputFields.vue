<script setup lang="ts">
import { computed } from "vue";
import type { ColumnInfo } from "../../../../core/data/table";
import type { TrainingSettings } from "../../../../core/learning/training/settings";
import type { TrainingPreview } from "../../../../core/usecases/train";
import ColumnChecklist from "./ColumnChecklist.vue";

const props = defineProps<{ columns: ColumnInfo[]; preview?: TrainingPreview }>();
const settings = defineModel<TrainingSettings>({ required: true });

const candidates = computed(() => {
  const targets = new Set(
    settings.value.labels ?? settings.value.targets ?? props.preview?.targets,
  );
  return props.columns.filter(({ name }) => !targets.has(name));
});
const notes = computed(
  () => new Map(props.preview?.ignored.map(({ name, reason }) => [name, reason])),
);
const checked = computed(() => {
  const [ignored, used] = [new Set(settings.value.ignore), new Set(settings.value.use)];
  const isUsual = ({ name, role }: ColumnInfo): boolean =>
    role === "input" && !notes.value.has(name);
  return candidates.value.filter(
    (column) => !ignored.has(column.name) && (used.has(column.name) || isUsual(column)),
  );
});

function toggle(names: string[], isOn: boolean): void {
  const touched = new Set(names);
  const without = (list: string[] = []): string[] => list.filter((name) => !touched.has(name));
  const [ignore, use] = [without(settings.value.ignore), without(settings.value.use)];
  (isOn ? use : ignore).push(...names);
  settings.value = { ...settings.value, ignore, use };
}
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
