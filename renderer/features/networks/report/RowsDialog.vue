<script setup lang="ts">
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import { ROW_HEIGHT } from "../../data/grid/geometry";
import TableGrid from "../../data/grid/TableGrid.vue";

// The rows as they were when the model was judged, whatever has become of the table since.
defineProps<{ title: string; version: number; rows: ArrayLike<number> }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <UiDialog
    :title="title"
    :width="960"
    :height="Math.min(520, 200 + ROW_HEIGHT * rows.length)"
    @close="emit('close')"
  >
    <TableGrid class="framed rows" :version="version" :rows="rows" :label="title" />
    <template #actions><UiButton @click="emit('close')">Done</UiButton></template>
  </UiDialog>
</template>

<style scoped>
.rows {
  overflow: hidden;
}
</style>
