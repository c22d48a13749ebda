<script setup lang="ts">
import { FileDown } from "@lucide/vue";
import { ref } from "vue";
import { acceptDrop } from "../ipc/gateway";
import { openFiles } from "./features";

const hovering = ref(false);
const carriesFiles = (event: DragEvent): boolean =>
  event.dataTransfer?.types.includes("Files") ?? false;

function hover(event: DragEvent): void {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  hovering.value = true;
}

async function drop(event: DragEvent): Promise<void> {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  event.stopPropagation();
  hovering.value = false;
  await openFiles(await acceptDrop([...event.dataTransfer!.files]));
}

// Capturing keeps the editor from pasting a dropped file into its text.
window.addEventListener("dragenter", hover, true);
window.addEventListener("dragover", hover, true);
window.addEventListener("drop", drop, true);
</script>

<template>
  <div v-if="hovering" class="target" @dragleave="hovering = false">
    <p class="row"><FileDown :size="20" /> Drop data, a ruleset, a model or a project</p>
  </div>
</template>

<style scoped>
.target {
  position: fixed;
  inset: 0;
  z-index: 100;
  display: grid;
  place-content: center;
  outline: 2px dashed var(--accent);
  outline-offset: -12px;
  background: color-mix(in srgb, var(--background) 88%, transparent);
  color: var(--accent-text);
  font-size: 16px;
  pointer-events: auto;
}
p {
  pointer-events: none;
}
</style>
