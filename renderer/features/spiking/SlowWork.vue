<script setup lang="ts">
import ProgressBar from "../../ui/ProgressBar.vue";
import UiButton from "../../ui/UiButton.vue";
import { useSlow } from "../../ui/useLatest";

// Work that is mostly done at once. When it is not, its old result fades behind progress and Cancel.
const props = defineProps<{ busy: boolean; label: string }>();
defineEmits<{ cancel: [] }>();

const isSlow = useSlow(() => props.busy, 600);
</script>

<template>
  <div class="view work" :aria-busy="busy">
    <slot />
    <div v-if="isSlow" class="veil">
      <div class="popup row">
        <span>{{ label }}</span>
        <ProgressBar class="grow" :label />
        <UiButton small @click="$emit('cancel')">Cancel</UiButton>
      </div>
    </div>
  </div>
</template>

<style scoped>
.work {
  position: relative;
  flex: 1;
}
.veil {
  position: absolute;
  inset: 0;
  display: grid;
  place-items: center;
  background: color-mix(in srgb, var(--background) 65%, transparent);
}
.popup {
  z-index: auto;
  gap: 12px;
  width: 340px;
  padding: 10px 14px;
}
</style>
