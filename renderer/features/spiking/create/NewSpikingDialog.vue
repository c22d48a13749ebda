<script setup lang="ts">
import { ref } from "vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import { createSpikingItem } from "../actions";
import { STARTERS } from "./starters";

const emit = defineEmits<{ close: [] }>();

const starter = ref(0);
const name = ref("");
const error = ref<string>();
const isBusy = ref(false);

function create(): void {
  if (isBusy.value) return;
  isBusy.value = true;
  const { title, body } = STARTERS[starter.value];
  createSpikingItem(name.value || title, body, "Created")
    .then(() => emit("close"))
    .catch((thrown: unknown) => (error.value = messageOf(thrown)))
    .finally(() => (isBusy.value = false));
}
</script>

<template>
  <UiDialog title="New spiking network" @close="emit('close')" @submit="create">
    <UiField label="Name" :error="error">
      <input v-model.trim="name" maxlength="200" :placeholder="STARTERS[starter].title" />
    </UiField>
    <fieldset>
      <legend>Start from</legend>
      <label v-for="({ title, use }, index) in STARTERS" :key="title" class="row choice">
        <input v-model="starter" type="radio" name="starter" :value="index" />
        <span
          ><b>{{ title }}</b
          ><br /><span class="hint">{{ use }}</span></span
        >
      </label>
    </fieldset>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="isBusy">Create</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
legend {
  padding: 0;
  font-size: var(--text-small);
}
legend,
b {
  font-weight: 550;
}
.choice {
  gap: 10px;
  margin-top: 6px;
  padding: 7px 10px;
  border: 1px solid var(--border-strong);
  border-radius: 8px;
}
.choice:hover {
  background: var(--hover);
}
.choice:has(:checked) {
  border-color: var(--accent);
  background: var(--accent-soft);
}
</style>
