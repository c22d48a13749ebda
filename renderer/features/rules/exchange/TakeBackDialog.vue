<script setup lang="ts">
import { computed, ref } from "vue";
import { describeNotice } from "../../../../core/base";
import type { TakenBack } from "../../../../core/usecases";
import type { Item } from "../../../../main/store/types";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useRulesetDocument } from "../document";
import VersionDiff from "../history/VersionDiff.vue";

/** With `offersNew`, the file was dropped, and may not be meant for this ruleset. */
const props = defineProps<{
  item: Item;
  file: string;
  before: string;
  taken: TakenBack;
  offersNew: boolean;
}>();
const emit = defineEmits<{ close: [choice?: "taken" | "new"] }>();

const MOST_ERRORS = 3;

const document = useRulesetDocument(props.item.id);
const takesWhole = ref(false);
const after = computed(() => (takesWhole.value ? props.taken.whole! : props.taken.tables));
const failure = ref<string>();

async function take(): Promise<void> {
  try {
    await document.saveVersion(after.value, `Taken from ${props.file}`, "Take back a workbook");
    emit("close", "taken");
  } catch (thrown) {
    failure.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog
    :title="`Changes to ${item.name} in ${file}`"
    :width="920"
    :height="560"
    @close="emit('close')"
    @submit="take"
  >
    <UiNotice v-if="failure" tone="error">{{ failure }}</UiNotice>
    <UiNotice v-if="taken.errors.length > 0" tone="error">
      <p v-for="(error, at) in taken.errors.slice(0, MOST_ERRORS)" :key="at">
        {{ describeNotice(error) }}
      </p>
      <p v-if="taken.errors.length > MOST_ERRORS">
        And {{ taken.errors.length - MOST_ERRORS }} more.
      </p>
    </UiNotice>
    <p v-if="after === before" class="hint">The tables are the same as in the ruleset.</p>
    <div v-else class="row">
      <span class="badge bad">In the ruleset</span>
      <span class="badge good">In the file</span>
    </div>
    <VersionDiff class="changes" :before :after />
    <label v-if="taken.whole" class="row">
      <input v-model="takesWhole" type="checkbox" />
      Also take the sheet Ruleset, which differs from the rules around the tables
    </label>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton v-if="offersNew" @click="emit('close', 'new')">Import as a new ruleset</UiButton>
      <UiButton primary submit :disabled="after === before">Save as a new version</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.changes {
  flex: 1;
  min-height: 120px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
</style>
