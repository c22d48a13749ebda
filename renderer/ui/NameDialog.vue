<script setup lang="ts">
import { ref } from "vue";
import { messageOf } from "./toasts";
import UiButton from "./UiButton.vue";
import UiDialog from "./UiDialog.vue";
import UiField from "./UiField.vue";

const props = defineProps<{
  title: string;
  action: string;
  name: string;
  mayBeEmpty?: boolean;
  /** What it throws is shown under the field, and the dialog stays open. */
  apply: (name: string) => unknown;
}>();
const emit = defineEmits<{ close: [name?: string] }>();

const typed = ref(props.name);
const error = ref<string>();

async function submit(): Promise<void> {
  try {
    await props.apply(typed.value);
    emit("close", typed.value);
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog :title="title" :width="400" @close="emit('close')" @submit="submit">
    <UiField label="Name" :error="error"><input v-model.trim="typed" maxlength="200" /></UiField>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="typed === '' && !mayBeEmpty">{{ action }}</UiButton>
    </template>
  </UiDialog>
</template>
