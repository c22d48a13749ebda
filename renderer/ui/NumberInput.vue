<script setup lang="ts">
import { ref, watch } from "vue";
import type { DecimalMark } from "../../core/data/values/numbers";
import { typedNumber } from "./typedNumber";

// Reports at each key. The value is "" while the text is no number.
const props = defineProps<{ decimal?: DecimalMark }>();
const value = defineModel<number | "">({ required: true });

const text = ref("");

function read(): number | "" {
  const number = typedNumber(text.value, props.decimal);
  return Number.isNaN(number) ? "" : number;
}

function onInput({ target }: Event): void {
  text.value = (target as HTMLInputElement).value;
  value.value = read();
}

watch(
  [value, () => props.decimal],
  ([number, decimal = "."]) => {
    if (number !== read()) text.value = String(number).replace(".", decimal);
  },
  { immediate: true },
);
</script>

<template>
  <input
    :value="text"
    inputmode="decimal"
    :aria-invalid="text !== '' && value === ''"
    @input="onInput"
  />
</template>
