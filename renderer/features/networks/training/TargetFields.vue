<script setup lang="ts">
import { computed, ref } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import type { TrainingPreview, TrainingSettings } from "../../../../core/learning";
import { call } from "../../../ipc/gateway";
import { startJob } from "../../../ipc/work";
import UiField from "../../../ui/UiField.vue";
import ColumnChecklist from "./ColumnChecklist.vue";

const SEVERAL = -1;

const props = defineProps<{ columns: ColumnInfo[]; preview?: TrainingPreview }>();
const settings = defineModel<TrainingSettings>({ required: true });

const names = computed(() => props.columns.map(({ name }) => name));
const targets = computed(
  () => settings.value.labels ?? settings.value.targets ?? props.preview?.targets ?? [],
);
const wantsSeveral = ref(false);
const isSeveral = computed(() => wantsSeveral.value || targets.value.length > 1);

const choice = computed({
  get: () => (isSeveral.value ? SEVERAL : targets.value[0]),
  set(chosen) {
    wantsSeveral.value = chosen === SEVERAL;
    if (typeof chosen === "string") predict({ targets: [chosen] });
  },
});

/** What was chosen for other targets no longer applies. */
function predict(goal: Pick<TrainingSettings, "targets" | "labels">): void {
  const cleared = {
    targets: undefined,
    labels: undefined,
    task: undefined,
    positive: undefined,
    cutoff: undefined,
    costs: undefined,
  };
  settings.value = { ...settings.value, ...cleared, ...goal };
}

function toggle(changed: string[], checked: boolean): void {
  wantsSeveral.value = true;
  const before = new Set(targets.value);
  const touched = new Set(changed);
  predict({
    targets: names.value.filter((name) => (touched.has(name) ? checked : before.has(name))),
  });
}

async function readLabels(): Promise<void> {
  const filters = [{ name: "Mulan label files", extensions: ["xml"] }];
  const file = await call("files.chooseOpen", { title: "Labels", filters });
  if (file) predict({ labels: await startJob("networks.readLabels", { path: file.path }).result });
}
</script>

<template>
  <UiField label="Predict">
    <select v-model="choice">
      <option v-if="choice === undefined" :value="undefined" disabled>Choose a column</option>
      <option v-for="name in names" :key="name" :value="name">{{ name }}</option>
      <option :value="SEVERAL">Several columns or labels…</option>
    </select>
  </UiField>
  <div v-if="isSeveral">
    <ColumnChecklist
      label="Columns to predict"
      :names="names"
      :checked="targets"
      @change="toggle"
    />
    <p class="hint note">
      Yes-or-no columns are learnt as labels.
      <button type="button" class="link" @click="readLabels">Read them from a Mulan file…</button>
    </p>
  </div>
</template>

<style scoped>
.note {
  margin-top: 4px;
}
</style>
