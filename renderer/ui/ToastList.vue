<script setup lang="ts">
import { CircleAlert, X } from "@lucide/vue";
import { dismissToast, type Toast, toasts } from "./toasts";
import UiButton from "./UiButton.vue";

async function act(toast: Toast): Promise<void> {
  dismissToast(toast);
  await toast.action?.run();
}
</script>

<template>
  <div class="toasts" aria-live="polite">
    <div
      v-for="(toast, index) in toasts"
      :key="index"
      class="popup row toast"
      :role="toast.isError ? 'alert' : 'status'"
    >
      <CircleAlert v-if="toast.isError" :size="16" class="icon" />
      <p class="grow">{{ toast.text }}</p>
      <UiButton v-if="toast.action" small @click="act(toast)">{{ toast.action.title }}</UiButton>
      <UiButton quiet small :icon="X" label="Dismiss" @click="dismissToast(toast)" />
    </div>
  </div>
</template>

<style scoped>
.toasts {
  position: fixed;
  bottom: 38px;
  left: 12px;
  z-index: 50;
  display: grid;
  gap: 8px;
  justify-items: start;
  pointer-events: none;
}
.toast {
  max-width: 440px;
  padding: 8px 8px 8px 14px;
  pointer-events: auto;
}
p {
  max-height: 30vh;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
.icon {
  color: var(--bad);
}
</style>
