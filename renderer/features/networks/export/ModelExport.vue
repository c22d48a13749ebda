<script setup lang="ts">
import { FileText } from "@lucide/vue";
import type { Item } from "../../../../main/store/types";
import { startJob } from "../../../ipc/work";
import CodeSnippet from "../../../ui/CodeSnippet.vue";
import UiButton from "../../../ui/UiButton.vue";
import ExportDialog from "../../export/ExportDialog.vue";
import ReckonFiles from "../../export/ReckonFiles.vue";
import { fileStem } from "../../export/wording";
import { saveReport } from "./modelFiles";

const props = defineProps<{ model: Item }>();
const emit = defineEmits<{ close: [] }>();

const file = {
  what: "The model",
  name: `${fileStem(props.model.name)}.model.json`,
  write: (path: string) => startJob("networks.save", { model: props.model.version, path }).result,
};
</script>

<template>
  <ExportDialog :name="model.name" :subject="{ model: model.version }" @close="emit('close')">
    <template #reckon>
      <p class="muted">Reckon’s own file, for the command, for agents and for other projects.</p>
      <ReckonFiles v-slot="{ nameOf }" :files="[file]">
        <CodeSnippet
          label="Command"
          :code="`reckon predict ${nameOf(file)} rows.csv --out scored.csv`"
        />
      </ReckonFiles>
    </template>
    <template #actions>
      <UiButton quiet :icon="FileText" @click="saveReport(model)">Report as a web page…</UiButton>
    </template>
  </ExportDialog>
</template>
