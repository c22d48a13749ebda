<script setup lang="ts">
import { onMounted, ref } from "vue";
import type { ProjectInfo } from "../../main/ipc/calls/shell";
import type { ChosenFile } from "../../main/ipc/grants";
import { call } from "../ipc/gateway";
import { startJob } from "../ipc/work";
import { useItems } from "../project/items";
import { useCommands } from "./commands";
import { featureCommands, openFiles } from "./features";
import { useFocusKeeper } from "./focus";
import ProjectSidebar from "./ProjectSidebar.vue";
import { useWorkbenchCommands } from "./shellCommands";
import StartPage from "./StartPage.vue";
import StatusBar from "./StatusBar.vue";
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
    <main>
      <TabStrip v-if="tabs.active" />
      <TabView v-for="tab in tabs.all" :key="tab.id" :tab="tab" />
      <StartPage v-if="!tabs.active" :project="project" />
    </main>
    <StatusBar :project="project" />
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) auto / clamp(184px, 17vw, 240px) minmax(0, 1fr);
  height: 100%;
}
main {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
</style>
