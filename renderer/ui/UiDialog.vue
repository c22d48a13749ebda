<script setup lang="ts">
import { X } from "@lucide/vue";
import { DialogContent, DialogOverlay, DialogRoot, DialogTitle } from "reka-ui";
import UiButton from "./UiButton.vue";

// The frame of a component shown by `openDialog`. Enter in a field emits `submit`.
// `action` names its one button beside Cancel. Other buttons go in the slot `actions`.
const { width = 480 } = defineProps<{
  title: string;
  width?: number;
  height?: number;
  action?: string;
  disabled?: boolean;
}>();
const emit = defineEmits<{ close: []; submit: [] }>();
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogOverlay class="overlay" />
    <DialogContent
      class="popup dialog"
      :style="{ width: `${width}px`, height: height && `${height}px` }"
      :aria-describedby="undefined"
      @interact-outside.prevent
    >
      <form class="view" novalidate @submit.prevent="emit('submit')">
        <DialogTitle class="title truncate">{{ title }}</DialogTitle>
        <div class="scroll stack body"><slot /></div>
        <div v-if="action || $slots.actions" class="row actions">
          <slot name="actions">
            <UiButton @click="emit('close')">Cancel</UiButton>
            <UiButton primary submit :disabled>{{ action }}</UiButton>
          </slot>
        </div>
        <UiButton class="close" quiet :icon="X" label="Close dialog" @click="emit('close')" />
      </form>
    </DialogContent>
  </DialogRoot>
</template>

<style scoped>
.dialog {
  position: fixed;
  top: 50%;
  left: 50%;
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  max-width: calc(100vw - 40px);
  max-height: calc(100vh - 40px);
  translate: -50% -50%;
}
.title {
  flex: none;
  padding: 16px 52px 10px 20px;
}
.body {
  flex: auto;
  padding: 4px 20px 20px;
}
.actions {
  justify-content: flex-end;
  padding: 12px 20px;
  border-top: 1px solid var(--border);
}
/* A button without a frame lines up by its words. */
.actions > :slotted(.quiet:first-child) {
  margin-left: -11px;
}
.close {
  position: absolute;
  top: 12px;
  right: 12px;
}
</style>
