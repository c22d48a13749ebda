<script setup lang="ts">
import type { Ruleset } from "../../../../core/rules";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import ModeSwitch from "../../runs/setup/ModeSwitch.vue";
import RunSetupForm from "../../runs/setup/RunSetupForm.vue";

defineProps<{ item: number; ruleset: Ruleset }>();
const emit = defineEmits<{ close: [restarts?: true] }>();
</script>

<template>
  <UiDialog title="Inputs of the run" @close="emit('close')" @submit="emit('close', true)">
    <UiField label="What to run on"><ModeSwitch :item /></UiField>
    <RunSetupForm :item :ruleset />
    <template #actions>
      <UiButton @click="emit('close')">Close</UiButton>
      <UiButton primary submit>Debug</UiButton>
    </template>
  </UiDialog>
</template>
