<script setup lang="ts">
import { ref } from "vue";
import FormDialog from "./FormDialog.vue";
import UiField from "./UiField.vue";

const props = defineProps<{
  title: string;
  action: string;
  name: string;
  mayBeEmpty?: boolean;
  /** What it throws is shown under the field, and the dialog stays open. */
  apply: (name: string) => unknown;
}>();

const typed = ref(props.name);

async function submit(): Promise<string> {
  await props.apply(typed.value);
  return typed.value;
}
</script>

<template>
  <FormDialog
    v-slot="{ error }"
    :title
    :width="400"
    :action
    :disabled="typed === '' && !mayBeEmpty"
    :apply="submit"
  >
    <UiField label="Name" :error><input v-model.trim="typed" maxlength="200" /></UiField>
  </FormDialog>
</template>
