<script setup lang="ts">
import { ref, watch } from "vue";

// Reports its text when the user leaves it or presses Enter. A plain `:value` with `@change`
// would lose what is being typed whenever the view redraws.
const props = defineProps<{ text: string }>();
const emit = defineEmits<{ commit: [text: string] }>();

const typed = ref(props.text);
watch(
  () => props.text,
  (text) => (typed.value = text),
);
</script>

<template>
  <input
    :value="typed"
    @input="typed = ($event.target as HTMLInputElement).value"
    @change="emit('commit', typed)"
  />
</template>
