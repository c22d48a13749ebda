<script setup lang="ts">
import { countOf } from "../../../../core/base";
import UiDialog from "../../../ui/UiDialog.vue";

defineProps<{ alertCount: number; writes: boolean }>();
const emit = defineEmits<{ close: [isConfirmed?: boolean] }>();
</script>

<template>
  <UiDialog
    title="Start over?"
    action="Start over"
    @close="emit('close')"
    @submit="emit('close', true)"
  >
    <p>
      The agent forgets its place, its windows and its rules' state, and reads its sources as at its
      first start.
    </p>
    <p v-if="alertCount > 0">Its list of {{ countOf(alertCount, "alert") }} is cleared.</p>
    <p v-if="writes">
      Its file of alerts stays as it is, so it may get some of them a second time.
    </p>
  </UiDialog>
</template>
