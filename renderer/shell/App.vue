<script setup lang="ts">
import { FolderOpen } from "@lucide/vue";
import { shallowRef } from "vue";
import { ReckonError } from "../../core/base";
import type { Startup } from "../../main/ipc/calls/shell";
import { call, onEvent } from "../ipc/gateway";
import { standingJobs } from "../ipc/work";
import { flushEdits } from "../project/autosave";
import DialogHost from "../ui/DialogHost.vue";
import EmptyState from "../ui/EmptyState.vue";
import ToastList from "../ui/ToastList.vue";
import { reportError } from "../ui/toasts";
import UiButton from "../ui/UiButton.vue";
import { handleShortcut, runCommand } from "./commands";
import DropTarget from "./DropTarget.vue";
import { openFiles } from "./features";
import { useProjectCommands } from "./shellCommands";
import { useUndoCommands } from "./undo";
import Workbench from "./Workbench.vue";

const startup = shallowRef<Startup>();

useProjectCommands();
useUndoCommands();
window.addEventListener("keydown", handleShortcut);
onEvent("files", ({ files }) => void openFiles(files));
onEvent("project", ({ project }) => (startup.value &&= { ...startup.value, project }));
onEvent("fault", ({ fault }) => reportError(ReckonError.from(fault)));
onEvent("flush", async () => {
  const failure = await flushEdits();
  await call("app.flushed", { failure, running: [...standingJobs].map((nameOf) => nameOf()) });
});

void call("app.start", {}).then((started) => {
  startup.value = started;
  started.faults.map(ReckonError.from).forEach(reportError);
});
</script>

<template>
  <Workbench v-if="startup?.project" :project="startup.project" :files="startup.files" />
  <main v-else-if="startup" class="view">
    <EmptyState :icon="FolderOpen" title="No project is open">
      A project keeps your tables, models and rules in one file.
      <template #actions>
        <UiButton primary @click="runCommand('project.new')">New project</UiButton>
        <UiButton @click="runCommand('project.open')">Open a project</UiButton>
        <UiButton @click="runCommand('project.openFolder')">Open a folder</UiButton>
      </template>
    </EmptyState>
  </main>
  <DropTarget />
  <DialogHost />
  <ToastList />
</template>
