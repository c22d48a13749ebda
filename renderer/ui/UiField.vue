<script setup lang="ts">
import { onMounted, onUpdated, useId, useTemplateRef } from "vue";

// Labels the input, select or textarea in its slot.
const props = defineProps<{ label: string; hint?: string; error?: string }>();

const id = useId();
const field = useTemplateRef("field");

function describeControl(): void {
  const control = field.value?.querySelector("input, select, textarea");
  control?.setAttribute("id", id);
  control?.setAttribute("aria-describedby", `${id}-note`);
  control?.setAttribute("aria-invalid", String(Boolean(props.error)));
}

onMounted(describeControl);
onUpdated(describeControl);
</script>

<template>
  <div ref="field" class="stack snug field">
    <label :for="id" class="truncate fine medium" :title="label">{{ label }}</label>
    <slot />
    <p v-show="error || hint" :id="`${id}-note`" class="hint" :class="{ error }">
      {{ error || hint }}
    </p>
  </div>
</template>

<style scoped>
.field {
  min-width: 0;
}
</style>
