<script setup lang="ts">
import ProgressBar from "./ProgressBar.vue";
import UiButton from "./UiButton.vue";
import { useSlow } from "./useLatest";

// Shows that work is going on, with Cancel, once it has taken long enough to notice.
const props = defineProps<{ busy: boolean }>();
const emit = defineEmits<{ cancel: [] }>();

const isSlow = useSlow(() => props.busy, 500);
</script>

<template>
  <div class="anchor">
    <div v-if="isSlow" class="popup row busy" role="status">
      Working…
      <ProgressBar class="bar" label="Working" />
      <UiButton small @click="emit('cancel')">Cancel</UiButton>
    </div>
  </div>
</template>

<style scoped>
.anchor {
  position: relative;
}
.busy {
  position: absolute;
  top: 104px;
  left: 50%;
  z-index: 5;
  gap: 12px;
  padding: 6px 8px 6px 14px;
  translate: -50%;
}
.bar {
  width: 100px;
}
</style>
