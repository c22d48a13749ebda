<script setup lang="ts">
import type { Notice } from "../../../core/base";
import type { Item } from "../../../main/store/types";
import { startJob } from "../../ipc/work";
import NoticeList from "../../ui/NoticeList.vue";
import UiButton from "../../ui/UiButton.vue";
import UiDialog from "../../ui/UiDialog.vue";
import { trainAgain } from "../networks/training/openTraining";

// What is left to know or do after tables were made.
defineProps<{ title: string; notices: Notice[]; models: Item[] }>();
const emit = defineEmits<{ close: [] }>();

async function retrain(model: Item): Promise<void> {
  const summary = await startJob("networks.open", { model: model.version }).result;
  await trainAgain(model, summary, { continues: false });
  emit("close");
}
</script>

<template>
  <UiDialog :title @close="emit('close')" @submit="emit('close')">
    <NoticeList :notices />
    <div v-for="model in models" :key="model.id" class="row">
      <p class="grow breaks">The model {{ model.name }} learnt from the earlier rows.</p>
      <UiButton @click="retrain(model)">Train again</UiButton>
    </div>
    <template #actions><UiButton primary submit>Done</UiButton></template>
  </UiDialog>
</template>
