<script setup lang="ts">
import { computed } from "vue";
import LazyInput from "./LazyInput.vue";
import UiField from "./UiField.vue";

// An empty field is undefined. `usual`, a number or words, says what that means.
const props = defineProps<{ label: string; hint?: string; usual?: number | string }>();
const value = defineModel<number | undefined>({ required: true });

const placeholder = computed(() =>
  typeof props.usual === "number" ? String(Number(props.usual.toPrecision(4))) : props.usual,
);
</script>

<template>
  <UiField :label="label" :hint="hint">
    <LazyInput
      type="number"
      step="any"
      :text="String(value ?? '')"
      :placeholder="placeholder"
      @commit="value = $event === '' ? undefined : Number($event)"
    />
  </UiField>
</template>
