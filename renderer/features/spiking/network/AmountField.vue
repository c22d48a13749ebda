<script setup lang="ts">
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";

defineProps<{ label: string; hint?: string; value: number | undefined; placeholder?: string }>();
const emit = defineEmits<{ set: [value: number | undefined] }>();
</script>

<template>
  <UiField :label="label" :hint="hint">
    <LazyInput
      type="number"
      step="any"
      :text="String(value ?? '')"
      :placeholder="placeholder"
      @commit="emit('set', $event === '' ? undefined : Number($event))"
    />
  </UiField>
</template>
