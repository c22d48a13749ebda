<script setup lang="ts">
import { onScopeDispose, ref, shallowRef } from "vue";
import type { Item } from "../../../../main/store/types";
import { type Job, startJob } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import ProgressBar from "../../../ui/ProgressBar.vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import TableChoice from "../TableChoice.vue";
import TrainingWarnings from "../TrainingWarnings.vue";

const props = defineProps<{ model: Item }>();
const emit = defineEmits<{ close: [] }>();

const items = useItems();
const table = ref(items.ofKind("table").at(-1)?.id);
const job = shallowRef<Job<"networks.score">>();
const fraction = ref<number>();
const error = ref<string>();
const warnings = ref<string[]>([]);
onScopeDispose(() => job.value?.cancel());

async function score(): Promise<void> {
  const source = items.byId(table.value);
  if (!source || job.value) return;
  const input = {
    model: props.model.version,
    table: source.version,
    name: `${source.name.slice(0, 190)} scored`,
  };
  job.value = startJob("networks.score", input, { onProgress: (done) => (fraction.value = done) });
  error.value = undefined;
  try {
    const scored = await job.value.result;
    useTabs().openItem(scored.item, { showsLastColumn: true });
    warnings.value = scored.warnings;
    if (scored.warnings.length === 0) emit("close");
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
  job.value = undefined;
}
</script>

<template>
  <UiDialog :title="`Score a table with ${model.name}`" @close="emit('close')" @submit="score">
    <template v-if="warnings.length > 0">
      <p>The table is scored. Some values had to be filled in:</p>
      <TrainingWarnings :warnings="warnings" />
    </template>
    <p v-else-if="items.ofKind('table').length === 0">
      The project has no table yet. Import one that has the model's columns, then come back.
    </p>
    <template v-else>
      <UiField label="Table" hint="Columns are matched by name. The result is a new table."
        ><TableChoice v-model="table"
      /></UiField>
      <ProgressBar v-if="job" label="Scoring" :fraction="fraction" />
      <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
    </template>
    <template #actions>
      <UiButton @click="emit('close')">{{ warnings.length > 0 ? "Done" : "Cancel" }}</UiButton>
      <UiButton v-if="warnings.length === 0" primary submit :disabled="!table || !!job"
        >Score</UiButton
      >
    </template>
  </UiDialog>
</template>
