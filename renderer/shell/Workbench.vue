<script setup lang="ts">
import { onMounted, ref } from "vue";
import type { ProjectInfo } from "../../main/ipc/calls/shell";
import type { ChosenFile } from "../../main/ipc/grants";
import { call } from "../ipc/gateway";
import { runningJobs, startJob } from "../ipc/work";
import { saveFailure } from "../project/autosave";
import { useItems } from "../project/items";
import ProgressBar from "../ui/ProgressBar.vue";
import { useCommands } from "./commands";
import { featureCommands, openFiles, startFeatures } from "./features";
import { useFocusKeeper } from "./focus";
import ProjectSidebar from "./ProjectSidebar.vue";
import { useWorkbenchCommands } from "./shellCommands";
import StartPage from "./StartPage.vue";
import { useTabs } from "./tabs";
import TabStrip from "./TabStrip.vue";
import TabView from "./TabView.vue";

const props = defineProps<{ project: ProjectInfo; files: ChosenFile[] }>();

const items = useItems();
const tabs = useTabs();
const ready = ref(false);

useCommands(featureCommands);
useWorkbenchCommands();
useFocusKeeper();
startFeatures();

onMounted(async () => {
  await Promise.all([items.refresh(), tabs.loaded]);
  ready.value = true;
  void openFiles(props.files);
  if (props.project.isExample && !(await call("state.get", { item: null, key: "example" }))) {
    await startJob("example.fill", {}, { title: "Preparing the example" }).result;
  }
});
</script>

<template>
  <div v-if="ready" class="workbench">
    <ProjectSidebar :project="project" />
    <main class="view">
      <TabStrip v-if="tabs.active" />
      <TabView v-for="tab in tabs.all" :key="tab.id" :tab="tab" />
      <StartPage v-if="!tabs.active" :project="project" />
    </main>
    <footer class="row hint status">
      <span v-if="saveFailure" class="truncate grow bad-text" role="status" :title="saveFailure"
        >Your latest edits are not saved yet. {{ saveFailure }}</span
      >
      <span v-else class="truncate grow" :title="project.path"
        >Changes are saved as you work, in {{ project.name }}.reckon</span
      >
      <div v-for="job in runningJobs" :key="job.task" class="row" role="status">
        <span class="truncate">{{ job.title }}</span>
        <ProgressBar class="bar" :fraction="job.fraction" :label="job.title" />
        <button class="link" :aria-label="`Cancel ${job.title}`" @click="job.cancel()">
          Cancel
        </button>
      </div>
    </footer>
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) auto / clamp(184px, 17vw, 240px) minmax(0, 1fr);
  height: 100%;
}
.status {
  grid-column: 1 / -1;
  gap: 20px;
  height: 26px;
  padding: 0 16px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.bar {
  flex: none;
  width: 90px;
}
</style>
