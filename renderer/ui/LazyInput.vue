<script setup lang="ts">
import { ref, watch } from "vue";
import { useTyping } from "../project/autosave";

// Reports its text when the user leaves it, presses Enter or starts work. A plain `:value` with
// `@change` would lose what is being typed whenever the view redraws.
const props = defineProps<{ text: string }>();
const emit = defineEmits<{ commit: [text: string] }>();

const typed = ref(props.text);
let isReported = true;
watch(
  () => props.text,
  (text) => (typed.value = text),
);

function onInput({ target }: Event): void {
  typed.value = (target as HTMLInputElement).value;
  isReported = false;
}

function commit(): void {
  if (!isReported) emit("commit", typed.value);
  isReported = true;
}
useTyping(commit);
</script>

<template>
  <input :value="typed" @input="onInput" @change="commit" />
</template>
