<script setup lang="ts">
import type { ProjectInfo } from "../../main/ipc/calls/shell";
import { runningJobs } from "../ipc/work";
import { saveFailure } from "../project/autosave";
import ProgressBar from "../ui/ProgressBar.vue";

defineProps<{ project: ProjectInfo }>();
</script>

<template>
  <footer class="status">
    <span v-if="saveFailure" class="truncate grow unsaved" role="status" :title="saveFailure"
      >Your latest edits are not saved yet. {{ saveFailure }}</span
    >
    <span v-else class="truncate grow" :title="project.path"
      >Changes are saved as you work, in {{ project.name }}.reckon</span
    >
    <div v-for="job in runningJobs" :key="job.task" class="row" role="status">
      <span class="truncate">{{ job.title }}</span>
      <ProgressBar class="bar" :fraction="job.fraction" :label="job.title" />
      <button class="link" :aria-label="`Cancel ${job.title}`" @click="job.cancel()">Cancel</button>
    </div>
  </footer>
</template>

<style scoped>
.status {
  display: flex;
  grid-column: 1 / -1;
  gap: 20px;
  align-items: center;
  height: 26px;
  padding: 0 16px;
  border-top: 1px solid var(--border);
  background: var(--surface);
  color: var(--text-muted);
  font-size: var(--text-small);
}
.unsaved {
  color: var(--bad);
}
.bar {
  flex: none;
  width: 90px;
}
</style>
