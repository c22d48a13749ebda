<script setup lang="ts">
import { ref } from "vue";
import { messageOf } from "./toasts";
import UiDialog from "./UiDialog.vue";

// A dialog with one action. It closes with what `apply` gives, or hands the slot what that throws.
const props = defineProps<{
  title: string;
  action: string;
  disabled?: boolean;
  apply(): unknown;
}>();
const emit = defineEmits<{ close: [result?: unknown] }>();
const error = ref<string>();
const isBusy = ref(false);

async function submit(): Promise<void> {
  if (props.disabled || isBusy.value) return;
  isBusy.value = true;
  try {
    emit("close", await props.apply());
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
  isBusy.value = false;
}
</script>

<template>
  <UiDialog :title :action :disabled="disabled || isBusy" @close="emit('close')" @submit="submit">
    <slot :error :is-busy />
  </UiDialog>
</template>
