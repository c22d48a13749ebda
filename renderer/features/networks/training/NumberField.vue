<script setup lang="ts">
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";

// An empty field means the default, which shows as the placeholder.
defineProps<{ label: string; hint?: string; usual?: number }>();
const value = defineModel<number | undefined>({ required: true });
</script>

<template>
  <UiField :label="label" :hint="hint">
    <LazyInput
      type="number"
      step="any"
      :text="String(value ?? '')"
      :placeholder="usual === undefined ? '' : String(Number(usual.toPrecision(4)))"
      @commit="value = $event === '' ? undefined : Number($event)"
    />
  </UiField>
</template>
