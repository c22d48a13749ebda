<script setup lang="ts">
import { ChevronLeft, ChevronRight, Maximize2, ZoomIn, ZoomOut } from "@lucide/vue";
import type { Frame } from "../../../../core/data";
import UiButton from "../../../ui/UiButton.vue";

const props = defineProps<{ frame: Frame; isZoomed: boolean }>();
const emit = defineEmits<{ zoom: [from: number, to: number] }>();

/** Moves each end by a share of the time in view. */
function move(start: number, end: number): void {
  const { from, to } = props.frame;
  emit("zoom", from + start * (to - from), to + end * (to - from));
}
</script>

<template>
  <div class="row buttons" role="group" aria-label="Zoom">
    <UiButton
      quiet
      :icon="ChevronLeft"
      label="Earlier"
      :disabled="!isZoomed"
      @click="move(-0.5, -0.5)"
    />
    <UiButton
      quiet
      :icon="ChevronRight"
      label="Later"
      :disabled="!isZoomed"
      @click="move(0.5, 0.5)"
    />
    <UiButton quiet :icon="ZoomIn" label="Zoom in" @click="move(0.25, -0.25)" />
    <UiButton
      quiet
      :icon="ZoomOut"
      label="Zoom out"
      :disabled="!isZoomed"
      @click="move(-0.5, 0.5)"
    />
    <UiButton
      quiet
      :icon="Maximize2"
      label="Show everything"
      :disabled="!isZoomed"
      @click="emit('zoom', -Infinity, Infinity)"
    />
  </div>
</template>

<style scoped>
.buttons {
  flex: none;
  gap: 0;
}
</style>
