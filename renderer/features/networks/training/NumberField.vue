<script setup lang="ts">
import UiField from "../../../ui/UiField.vue";

// An empty field means the default, which shows as the placeholder.
defineProps<{ label: string; hint?: string; usual?: number }>();
const value = defineModel<number | undefined>({ required: true });

function read({ target }: Event): void {
  const typed = (target as HTMLInputElement).valueAsNumber;
  value.value = Number.isNaN(typed) ? undefined : typed;
}
</script>

<template>
  <UiField :label="label" :hint="hint">
    <input
      type="number"
      step="any"
      :value="value"
      :placeholder="usual === undefined ? '' : String(Number(usual.toPrecision(4)))"
      @change="read"
    />
  </UiField>
</template>
