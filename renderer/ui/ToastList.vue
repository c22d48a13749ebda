<script setup lang="ts">
import { CircleAlert, X } from "@lucide/vue";
import { computed, watch } from "vue";
import { countOf } from "../../core/base/words";
import { acceptToast, dismissToast, isReading, toasts } from "./toasts";
import UiButton from "./UiButton.vue";

// A remark lies over the status bar, where it covers nothing. An error pops up above it.
const remark = computed(() => toasts.findLast(({ isError }) => !isError));
const errors = computed(() => toasts.filter(({ isError }) => isError));
const error = computed(() => errors.value.at(-1));

// An element that is removed under the pointer sends no event for leaving it.
watch(toasts, () => (isReading.value = false));
</script>

<template>
  <div
    aria-live="polite"
    @pointerover="isReading = true"
    @pointerout="isReading = false"
    @focusin="isReading = true"
    @focusout="isReading = false"
  >
    <div v-if="remark" :key="remark.text" class="row remark" role="status">
      <p class="truncate" :title="remark.text">{{ remark.text }}</p>
      <button v-if="remark.action" class="action" @click="acceptToast(remark)">
        {{ remark.action.title }}
      </button>
    </div>
    <div v-if="error" class="popup row failure" role="alert">
      <CircleAlert :size="16" class="icon" />
      <div class="grow">
        <p class="breaks text">{{ error.text }}</p>
        <p v-if="errors.length > 1" class="hint">
          Dismiss this to see {{ countOf(errors.length - 1, "earlier message") }}.
        </p>
      </div>
      <UiButton quiet small :icon="X" label="Dismiss" @click="dismissToast(error)" />
    </div>
  </div>
</template>

<style scoped>
.remark,
.failure {
  position: fixed;
  z-index: 50;
  pointer-events: auto;
}
.remark {
  bottom: 0;
  left: 0;
  gap: 12px;
  min-width: 420px;
  max-width: 70vw;
  height: 26px;
  padding: 0 16px;
  border-top-right-radius: var(--radius);
  background: var(--accent);
  color: var(--on-accent);
  font-size: var(--text-small);
  font-weight: 500;
}
.action {
  flex: none;
  height: 24px;
  padding: 0 6px;
  border-radius: 4px;
  outline-color: currentColor;
  font-weight: 650;
  text-decoration: underline;
  cursor: pointer;
}
.failure {
  bottom: 38px;
  left: 12px;
  align-items: flex-start;
  max-width: 440px;
  padding: 10px 8px 10px 14px;
  border-color: var(--bad);
}
.text {
  max-height: 30vh;
  padding-top: 2px;
  overflow: auto;
  white-space: pre-line;
}
.icon {
  margin-top: 4px;
  color: var(--bad);
}
</style>
