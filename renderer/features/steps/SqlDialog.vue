<script setup lang="ts">
import type { Recipe } from "../../../core/data";
import { useSession } from "../../ipc/work";
import CodeSnippet from "../../ui/CodeSnippet.vue";
import FetchError from "../../ui/FetchError.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import UiButton from "../../ui/UiButton.vue";
import UiDialog from "../../ui/UiDialog.vue";
import { useLatest } from "../../ui/useLatest";
import { openQuery } from "./actions";

// The steps are run, since their SQL depends on values, such as those that a pivot makes columns of.
const props = defineProps<{ recipe: Recipe }>();
const emit = defineEmits<{ close: [] }>();

const session = useSession();
const sql = useLatest(
  () => props.recipe,
  async (recipe) => (await session.call("steps.preview", { recipe })).sql,
);

function open(): void {
  openQuery(sql.value.value);
  emit("close");
}
</script>

<template>
  <UiDialog
    title="The steps as SQL"
    :width="760"
    :height="520"
    @close="emit('close')"
    @submit="open"
  >
    <ProgressBar v-if="sql.busy.value" label="Writing the SQL" />
    <FetchError :of="sql" />
    <CodeSnippet
      v-if="sql.value.value"
      :code="sql.value.value"
      class="sql"
      label="The steps as SQL"
      fills
    />
    <template #actions>
      <UiButton @click="emit('close')">Close</UiButton>
      <UiButton primary submit :disabled="!sql.value.value">Open in the query tab</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.sql :deep(pre) {
  white-space: pre-wrap;
}
</style>
