<script setup lang="ts">
import { describeNotice, type Notice } from "../../../core/base";

const LONGER_SECONDS = 60;

// What stands beneath an answer. One that more time may settle offers it.
defineProps<{ notices: Notice[]; isUnfinished: boolean }>();
const emit = defineEmits<{ retry: [seconds: number] }>();
</script>

<template>
  <p v-for="(notice, at) in notices" :key="at" class="hint notice-line">
    {{ describeNotice(notice) }}
  </p>
  <p v-if="isUnfinished" class="fine">
    <button class="link" @click="emit('retry', LONGER_SECONDS)">Search for a minute</button>
  </p>
</template>

<style scoped>
.notice-line::first-letter {
  text-transform: uppercase;
}
</style>
