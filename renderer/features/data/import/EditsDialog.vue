<script setup lang="ts">
import { call } from "../../../ipc/gateway";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";

// Asks before a reload replaces cells and rows that were edited. Closes with true to go on.
const props = defineProps<{ version: number; name: string }>();
const emit = defineEmits<{ close: [goesOn?: true] }>();

async function keepCopy(): Promise<void> {
  const { item } = await call("items.read", { version: props.version });
  const copy = await call("items.duplicate", { item });
  showToast(`The edited table is kept as ${copy.name}`);
  emit("close", true);
}
</script>

<template>
  <UiDialog
    :title="`${name} has edits that the file lacks`"
    :width="520"
    @close="emit('close')"
    @submit="keepCopy"
  >
    <p>
      Reloading replaces the cells and rows that you edited with those of the file. A copy keeps the
      table as it is now, beside the reloaded one.
    </p>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton @click="emit('close', true)">Drop my edits</UiButton>
      <UiButton primary submit>Keep a copy and reload</UiButton>
    </template>
  </UiDialog>
</template>
