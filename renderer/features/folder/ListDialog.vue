<script setup lang="ts">
import UiButton from "../../ui/UiButton.vue";
import UiDialog from "../../ui/UiDialog.vue";

// Closes with the index of one of `choices`, of which the last is the usual one.
const { choices = [] } = defineProps<{
  title: string;
  text?: string;
  lines: string[];
  hint?: string;
  choices?: string[];
}>();
const emit = defineEmits<{ close: [choice?: number] }>();
</script>

<template>
  <UiDialog :title :width="560" @close="emit('close')">
    <p v-if="text">{{ text }}</p>
    <div class="well list" tabindex="0" role="group" :aria-label="title">
      <ul class="divided">
        <li v-for="(line, at) in lines" :key="at" class="breaks">{{ line }}</li>
      </ul>
    </div>
    <p v-if="hint" class="muted">{{ hint }}</p>
    <template #actions>
      <UiButton @click="emit('close')">{{ choices.length > 0 ? "Cancel" : "Close" }}</UiButton>
      <UiButton
        v-for="(choice, at) in choices"
        :key="at"
        :primary="at === choices.length - 1"
        @click="emit('close', at)"
      >
        {{ choice }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.list {
  max-height: 320px;
  overflow: auto;
}
li {
  padding: 6px 10px;
  white-space: pre-line;
}
</style>
