<script setup lang="ts">
import { computed, reactive, ref, shallowReactive, watch } from "vue";
import { countOf } from "../../../../core/base";
import type { Choice, ColumnRole, ReadOptions } from "../../../../core/data";
import type { Item } from "../../../../main/store/types";
import { openDialog } from "../../../ui/dialogs";
import NoticeList from "../../../ui/NoticeList.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import { ROLES_HINT } from "../words";
import EditsDialog from "./EditsDialog.vue";
import ImportPreview from "./ImportPreview.vue";
import ImportProblems from "./ImportProblems.vue";
import ReadSettings from "./ReadSettings.vue";
import type { ImportRequest } from "./startImport";
import { useImport } from "./useImport";

const { request } = defineProps<{ request: ImportRequest }>();
const emit = defineEmits<{ close: [item?: Item] }>();

const PLACE_OF_TABLE = ["firstLine", "lastLine", "header", "headerRows", "rowNames"];

const { options, preview, stage, fraction, error, heldBack, save } = useImport(request);
const name = ref(request.name);
const roles = reactive(new Map<string, ColumnRole>());
const earlier = shallowReactive<ReadOptions[]>([]);
const isWaiting = ref(false);
const canSave = computed(
  () => preview.value && stage.value !== "failed" && !isWaiting.value && name.value !== "",
);

function change(next: ReadOptions): void {
  earlier.push(options.value);
  const isOtherSheet = next.sheet !== options.value.sheet;
  // Where one sheet's table lies says nothing of another's.
  const anywhere = Object.entries(next).filter(([key]) => !PLACE_OF_TABLE.includes(key));
  options.value = isOtherSheet ? Object.fromEntries(anywhere) : next;
}

/** Each sheet of a workbook gets a name of its own, unless the user typed one. */
const nameFor = (sheet?: string): string =>
  sheet ? `${request.name} ${sheet}`.slice(0, 200) : request.name;
watch(
  () => options.value.sheet,
  (sheet, before) => {
    if (name.value === nameFor(before)) name.value = nameFor(sheet);
  },
);

function choose(...choices: ReadOptions[]): void {
  const all = [options.value, ...choices];
  const columns = all.flatMap((each) => each.columns ?? []);
  change({ ...all.reduce((merged, each) => ({ ...merged, ...each })), columns });
}

/** An error about a column can be settled from here. */
function actionFor(remedy: ReadOptions): (() => void) | undefined {
  return remedy.columns && (() => choose(remedy));
}

let mayDropEdits: boolean | undefined;

async function submit(): Promise<void> {
  if (!canSave.value) return;
  if (preview.value?.dropsEdits) {
    mayDropEdits ??= await openDialog<true>(EditsDialog, {
      version: request.replaces,
      name: request.name,
    });
    if (!mayDropEdits) return;
  }
  isWaiting.value = true;
  const choices = [...roles].map(([column, role]): Choice => ({
    kind: "role",
    columns: [column],
    role,
  }));
  const item = await save(name.value, choices);
  isWaiting.value = false;
  if (item) emit("close", item);
}
</script>

<template>
  <UiDialog
    :title="request.title"
    :width="1280"
    :height="820"
    @close="emit('close')"
    @submit="submit"
  >
    <div class="layout">
      <fieldset class="stack settings" :disabled="stage === 'saving'">
        <UiField v-if="!request.replaces" label="Name">
          <input v-model.trim="name" maxlength="200" />
        </UiField>
        <ReadSettings
          :options="options"
          :detected="preview?.detected"
          :is-file="'path' in request.source"
          @change="change"
        />
      </fieldset>
      <fieldset class="stack result" :disabled="stage === 'saving'">
        <NoticeList v-if="error" :notices="[error]" :action-for tone="error" />
        <ImportProblems v-if="preview && stage !== 'failed'" :preview="preview" @choose="choose" />
        <ImportPreview
          v-if="preview"
          :preview="preview"
          :roles="roles"
          :fixed-types="Boolean(request.replaces)"
          @role="(column, role) => roles.set(column, role)"
          @type="(column, type) => choose({ columns: [{ name: column, type }] })"
        />
        <p v-if="preview" class="hint">{{ ROLES_HINT }} You can change roles later too.</p>
        <p v-else-if="error" class="muted">
          Nothing was imported. If Reckon guessed wrongly how to read this, change the settings on
          the left.
        </p>
      </fieldset>
    </div>
    <template #actions>
      <div class="row grow muted" role="status">
        <template v-if="stage === 'reading' || stage === 'saving'">
          <ProgressBar class="bar" label="Import" :fraction="fraction" />
          {{ stage === "saving" ? "Saving in the project…" : "Checking every row…" }}
        </template>
        <template v-else-if="stage === 'ready' && preview">
          {{ countOf(preview.rowCount, "row") }}, {{ countOf(preview.columns.length, "column") }}
          <span v-if="heldBack" class="badge warning">Later rows need a look: see above</span>
        </template>
      </div>
      <UiButton
        v-if="earlier.length > 0"
        quiet
        :disabled="isWaiting"
        @click="options = earlier.pop()!"
      >
        Undo last change
      </UiButton>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="!canSave">
        {{ request.replaces ? "Reload" : "Import" }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.layout {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / 212px minmax(0, 1fr);
  gap: 12px;
  min-height: 0;
}
.settings {
  gap: 9px;
  padding-right: 8px;
  overflow-y: auto;
}
.result {
  gap: 8px;
}
.bar {
  width: 140px;
}
</style>
