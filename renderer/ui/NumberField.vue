<script setup lang="ts">
import { computed } from "vue";
import LazyInput from "./LazyInput.vue";
import { showToast } from "./toasts";
import { typedNumber } from "./typedNumber";
import UiField from "./UiField.vue";

// An empty field is undefined. `usual`, a number or words, says what that means.
const props = defineProps<{ label: string; hint?: string; usual?: number | string }>();
const value = defineModel<number | undefined>({ required: true });

const placeholder = computed(() =>
  typeof props.usual === "number" ? String(Number(props.usual.toPrecision(4))) : props.usual,
);

function commit(text: string): void {
  const number = text.trim() === "" ? undefined : typedNumber(text);
  if (Number.isNaN(number)) showToast(`${props.label} needs a number, and was not changed.`);
  else value.value = number;
}
</script>

<template>
  <UiField :label="label" :hint="hint">
    <LazyInput
      inputmode="decimal"
      :text="String(value ?? '')"
      :placeholder="placeholder"
      @commit="commit"
    />
  </UiField>
</template>
