<script setup lang="ts">
import UiField from "../../../ui/UiField.vue";

// The name of a new column, which is `usual` while the field is empty.
defineProps<{ label: string; usual: string }>();
const name = defineModel<string>();

function onInput({ target }: Event): void {
  name.value = (target as HTMLInputElement).value.trimStart() || undefined;
}
</script>

<template>
  <UiField :label
    ><input :value="name" :placeholder="usual" maxlength="500" @input="onInput"
  /></UiField>
</template>
